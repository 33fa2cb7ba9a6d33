# DVC's parameters: `dvc repro` reruns what a change here affects.
profile: quick
seed: 0
data_dir: data
