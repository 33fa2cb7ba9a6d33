defaults: [shared/wei_inpainting, _self_]

title: Residual against time, in inpainting
source: Wei 2014, Figure 5.4
study: repro.experiments.lowrank.comparison.curves.ErrorCurves

chosen: {smoke: [a, b], quick: null, reference: [a, b, c, d], paper: null}
abscissa: seconds
logarithmic: true

statements:  # on Boat and Barbara, since a portrait stands in for Lena
  moderate accuracy:
    {says: "From random pixels, ScaledASD and ScGrassMC are the first to a moderate accuracy.",
     until: 1.0e-2, methods: [ScaledASD, ScGrassMC], against: [ASD, LMaFit, PF, LRGeomCG],
     <<: &random {cases: [a, c], measure: seconds, accept: {below: 1}}}
  high accuracy:
    {says: "From random pixels, LRGeomCG is the first to a high accuracy.", until: 1.0e-5,
     methods: [LRGeomCG], against: &others [ASD, ScaledASD, LMaFit, PF, ScGrassMC], <<: *random}
  steepest tail:
    {says: "From random pixels, LRGeomCG has the fastest final rate.", since: 1.0e-4, until: 1.0e-5,
     methods: [LRGeomCG], against: *others, <<: *random}
  under the cross:
    {says: "Under the cross, ScaledASD, PF and LMaFit are ahead of the other three.", cases: [b, d],
     measure: seconds, until: 1.0e-3, methods: [ScaledASD, PF, LMaFit],
     against: [ASD, LRGeomCG, ScGrassMC], accept: {below: 1}}

claimed_in: {"*": "Section 5.4.2, Figure 5.4"}
departures:
  under the cross: {setting: The thesis gives the cross's area but not its shape.}
