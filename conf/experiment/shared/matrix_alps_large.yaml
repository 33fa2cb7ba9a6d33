# @package experiment
# Tables 4.3 and 4.4.
defaults: [matrix_alps_tables, _self_]

omit: [GRASTA, TFOCS, OptSpace, RTRMC, ADMiRA, ALPS I]
longest_side: {smoke: 70, paper: null}
trials: {smoke: 1, reference: 3, paper: 50}

# LMaFit's printed errors suggest a tolerance of 5e-6. With it, one instance of rank 30 takes the
# printed 34 iterations in Table 4.3, and 37 in Table 4.4.
departures:
  tuned rivals:
    setting: The thesis tunes these methods' stopping rules, and does not say how. Ours use (4.36).
  "*QR*":
    setting: >-
      These tables' Matrix ALPS II with QR is not that of Tables 4.1 and 4.2, and the thesis does not
      describe it. In Figure 4.8 its first step gains as little as SVP's.

causes:
  ALPS II QR iterations: >-
    We run the variant of the authors' package. With a constant step of 1 and no de-bias it takes 37
    and 58 iterations at ranks 30 and 50 of Table 4.3 (printed: 35 and 57), and 35 and 64 at those of
    Table 4.4 (printed: 37 and 60), on one instance each.
