# The documents that have experiments, and their figures and tables that hold no computed result.
kyrillidis:
  citation: A. Kyrillidis, PhD thesis, École Polytechnique Fédérale de Lausanne, 2014.
  not_computed: >-
    Figures 1 to 3, 1.1 to 1.3, 2.1, 2.3, 3.2, 3.3, 3.6, 5.1, 5.2 and 6.1; Tables 2.1, 5.1 and 5.5.
    Figures 4, 5 and 6 repeat Figures 2.9, 4.16 and 5.5.
