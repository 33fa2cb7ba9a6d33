# The documents' problems with fewer trials, or smaller ones where they are slow.
name: quick
