defaults: [shared/wei_noiseless, shared/wei_curves, _self_]

title: Phase transitions of seven hard-thresholding methods
source: Wei 2014, Figure 3.4

omit: [1-ALPS(2)]
search: {repeats: {smoke: 1, quick: 2}}

statements:
  CGIHT higher:
    says: CGIHT and CGIHT restarted have higher transitions than NIHT and HTP.
    methods: [CGIHT, CGIHT restarted]
    rivals: [NIHT, HTP]
    accept: {above: 0}
  close to CSMPSP:
    says: the transitions of CGIHT and CGIHT restarted are close to that of CSMPSP.
    methods: [CGIHT, CGIHT restarted]
    rivals: [CSMPSP]
    measure: distance
    accept: {at_most: 0.03}
  projected like NIHT:
    says: CGIHT projected has nearly the transition of NIHT and HTP.
    methods: [CGIHT projected]
    rivals: [NIHT, HTP]
    measure: distance
    accept: {at_most: 0.02}
  FIHT like NIHT:
    says: FIHT has nearly the transition of NIHT and HTP.
    methods: [FIHT]
    rivals: [NIHT, HTP]
    measure: distance
    accept: {at_most: 0.02}
  CSMPSP higher:
    says: beyond δ = 0.1, CSMPSP has a higher transition than NIHT and HTP.
    methods: [CSMPSP]
    rivals: [NIHT, HTP]
    delta: [0.1, 1]
    accept: {above: 0}

causes:
  DCT/FIHT like NIHT: >-
    They agree up to δ = 0.5. Beyond it HTP falls behind, by over 0.1 in ρ at δ = 0.9, where FIHT also
    passes NIHT.
