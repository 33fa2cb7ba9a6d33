# The documents that have experiments, and their figures and tables that hold no computed result.
# An experiment belongs to the document whose name begins its `source`.
kyrillidis:
  name: Kyrillidis 2014
  citation: >-
    A. Kyrillidis, Rigorous Optimization Recipes for Sparse and Low Rank Inverse Problems with
    Applications in Data Sciences, PhD thesis, École Polytechnique Fédérale de Lausanne, 2014.
  not_computed: >-
    Figures 1 to 3, 1.1 to 1.3, 2.1, 2.3, 3.2, 3.3, 3.6, 5.1, 5.2 and 6.1; Tables 2.1, 5.1 and 5.5.
    Figures 4, 5 and 6 repeat Figures 2.9, 4.16 and 5.5.
wei:
  name: Wei 2014
  citation: >-
    K. Wei, Efficient Algorithms for Compressed Sensing and Matrix Completion, DPhil thesis,
    University of Oxford, 2014.
  not_computed: Table 2.1.
kadkhodaie:
  name: Kadkhodaie 2017
  citation: >-
    M. Kadkhodaie Elyaderani, A Computational and Statistical Study of Convex and Nonconvex
    Optimization with Applications to Structured Source Demixing and Matrix Factorization Problems,
    PhD thesis, University of Minnesota, 2017.
  not_computed: None.
garber:
  name: Garber 2025
  citation: >-
    D. Garber, First-Order Sparse Convex Optimization: Better Rates with Sparse Updates,
    arXiv:2506.19075, 2025.
  not_computed: None; the paper has one figure and no table.
cevher:
  name: Cevher 2013
  citation: >-
    V. Cevher, Compressed Sensing, lectures 7 and 8: Algorithms for low-dimensional models,
    Winter Conference in Statistics, 2013.
  not_computed: >-
    The pictures of faces, models, geometry and CASSI, and the table of proximal maps.
