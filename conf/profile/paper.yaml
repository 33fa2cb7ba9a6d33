# The documents' sizes and trial counts.
name: paper
