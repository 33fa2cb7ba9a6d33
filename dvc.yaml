# Written by `make stages`. The profile, seed and data folder are in params.yaml.
stages:
  fig1_4:
    cmd: python -m repro experiment=fig1_4 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig1_4.yaml]
    outs:
    - outputs/fig1_4: {cache: false, persist: true}
  fig1_5:
    cmd: python -m repro experiment=fig1_5 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig1_5.yaml]
    outs:
    - outputs/fig1_5: {cache: false, persist: true}
  fig1_6:
    cmd: python -m repro experiment=fig1_6 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig1_6.yaml]
    outs:
    - outputs/fig1_6: {cache: false, persist: true}
  fig1_7:
    cmd: python -m repro experiment=fig1_7 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig1_7.yaml]
    outs:
    - outputs/fig1_7: {cache: false, persist: true}
  fig1_8:
    cmd: python -m repro experiment=fig1_8 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig1_8.yaml]
    outs:
    - outputs/fig1_8: {cache: false, persist: true}
  fig2_7:
    cmd: python -m repro experiment=fig2_7 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig2_7.yaml]
    outs:
    - outputs/fig2_7: {cache: false, persist: true}
  tab1_1:
    cmd: python -m repro experiment=tab1_1 profile=${profile} seed=${seed} "data_dir=${data_dir}"
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/tab1_1.yaml, '${data_dir}']
    outs:
    - outputs/tab1_1: {cache: false, persist: true}
  density:
    cmd: python -m repro experiment=density profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/density.yaml]
    outs:
    - outputs/density: {cache: false, persist: true}
  portfolio:
    cmd: python -m repro experiment=portfolio profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/portfolio.yaml]
    outs:
    - outputs/portfolio: {cache: false, persist: true}
  report:
    cmd: python -m repro report
    deps: [repro/harness, conf/documents.yaml, outputs/fig1_4, outputs/fig1_5, outputs/fig1_6, outputs/fig1_7,
      outputs/fig1_8, outputs/fig2_7, outputs/tab1_1, outputs/density, outputs/portfolio]
    outs:
    - outputs/report.html: {cache: false, persist: true}
metrics: [outputs/fig1_4/metrics.json, outputs/fig1_5/metrics.json, outputs/fig1_6/metrics.json, outputs/fig1_7/metrics.json,
  outputs/fig1_8/metrics.json, outputs/fig2_7/metrics.json, outputs/tab1_1/metrics.json, outputs/density/metrics.json,
  outputs/portfolio/metrics.json]
