# Written by `make stages`. The profile, seed and data folder are in params.yaml.
stages:
  cevher_continuation:
    cmd: python -m repro experiment=cevher_continuation profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/cevher_continuation.yaml]
    outs:
    - outputs/cevher_continuation: {cache: false, persist: true}
  cevher_lorenz_speed:
    cmd: python -m repro experiment=cevher_lorenz_speed profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/cevher_lorenz_speed.yaml]
    outs:
    - outputs/cevher_lorenz_speed: {cache: false, persist: true}
  cevher_mc_table:
    cmd: python -m repro experiment=cevher_mc_table profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/cevher_mc_table.yaml]
    outs:
    - outputs/cevher_mc_table: {cache: false, persist: true}
  cevher_salsa_deblur:
    cmd: python -m repro experiment=cevher_salsa_deblur profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/cevher_salsa_deblur.yaml]
    outs:
    - outputs/cevher_salsa_deblur: {cache: false, persist: true}
  cevher_tree_cosamp:
    cmd: python -m repro experiment=cevher_tree_cosamp profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/cevher_tree_cosamp.yaml]
    outs:
    - outputs/cevher_tree_cosamp: {cache: false, persist: true}
  cevher_twist:
    cmd: python -m repro experiment=cevher_twist profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/cevher_twist.yaml]
    outs:
    - outputs/cevher_twist: {cache: false, persist: true}
  cevher_video_rpca:
    cmd: python -m repro experiment=cevher_video_rpca profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/cevher_video_rpca.yaml, conf/experiment/shared/video.yaml]
    outs:
    - outputs/cevher_video_rpca: {cache: false, persist: true}
  fig1_4:
    cmd: python -m repro experiment=fig1_4 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig1_4.yaml]
    outs:
    - outputs/fig1_4: {cache: false, persist: true}
  fig1_5:
    cmd: python -m repro experiment=fig1_5 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig1_5.yaml, conf/printed/fig1_5.csv]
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
      conf/experiment/fig1_7.yaml, conf/experiment/shared/mixture.yaml, conf/printed/fig1_7.csv]
    outs:
    - outputs/fig1_7: {cache: false, persist: true}
  fig1_8:
    cmd: python -m repro experiment=fig1_8 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig1_8.yaml, conf/experiment/shared/mixture.yaml, conf/printed/fig1_8.csv]
    outs:
    - outputs/fig1_8: {cache: false, persist: true}
  fig2_2:
    cmd: python -m repro experiment=fig2_2 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig2_2.yaml, conf/printed/fig2_2.csv]
    outs:
    - outputs/fig2_2: {cache: false, persist: true}
  fig2_4:
    cmd: python -m repro experiment=fig2_4 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig2_4.yaml, conf/experiment/shared/alps_runs.yaml, conf/printed/fig2_4.csv]
    outs:
    - outputs/fig2_4: {cache: false, persist: true}
  fig2_5:
    cmd: python -m repro experiment=fig2_5 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig2_5.yaml, conf/experiment/shared/alps_diagrams.yaml, conf/printed/fig2_5.csv]
    outs:
    - outputs/fig2_5: {cache: false, persist: true}
  fig2_6:
    cmd: python -m repro experiment=fig2_6 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig2_6.yaml, conf/experiment/shared/alps_diagrams.yaml, conf/printed/fig2_6.csv]
    outs:
    - outputs/fig2_6: {cache: false, persist: true}
  fig2_7:
    cmd: python -m repro experiment=fig2_7 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig2_7.yaml, conf/printed/fig2_7.csv]
    outs:
    - outputs/fig2_7: {cache: false, persist: true}
  fig2_8:
    cmd: python -m repro experiment=fig2_8 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig2_8.yaml, conf/printed/fig2_8.csv]
    outs:
    - outputs/fig2_8: {cache: false, persist: true}
  fig2_9:
    cmd: python -m repro experiment=fig2_9 profile=${profile} seed=${seed} "data_dir=${data_dir}"
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig2_9.yaml, conf/experiment/shared/tv_runs.yaml, conf/printed/fig2_9.csv, '${data_dir}']
    outs:
    - outputs/fig2_9: {cache: false, persist: true}
  fig2_10:
    cmd: python -m repro experiment=fig2_10 profile=${profile} seed=${seed} "data_dir=${data_dir}"
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig2_10.yaml, conf/experiment/shared/tv_runs.yaml, '${data_dir}']
    outs:
    - outputs/fig2_10: {cache: false, persist: true}
  fig2_11:
    cmd: python -m repro experiment=fig2_11 profile=${profile} seed=${seed} "data_dir=${data_dir}"
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig2_11.yaml, conf/experiment/shared/tv_runs.yaml, '${data_dir}']
    outs:
    - outputs/fig2_11: {cache: false, persist: true}
  fig2_12:
    cmd: python -m repro experiment=fig2_12 profile=${profile} seed=${seed} "data_dir=${data_dir}"
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig2_12.yaml, conf/experiment/shared/tv_runs.yaml, '${data_dir}']
    outs:
    - outputs/fig2_12: {cache: false, persist: true}
  fig3_1:
    cmd: python -m repro experiment=fig3_1 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig3_1.yaml, conf/experiment/shared/tree_imaging.yaml]
    outs:
    - outputs/fig3_1: {cache: false, persist: true}
  fig3_4:
    cmd: python -m repro experiment=fig3_4 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig3_4.yaml]
    outs:
    - outputs/fig3_4: {cache: false, persist: true}
  fig3_5:
    cmd: python -m repro experiment=fig3_5 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig3_5.yaml]
    outs:
    - outputs/fig3_5: {cache: false, persist: true}
  fig3_7:
    cmd: python -m repro experiment=fig3_7 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig3_7.yaml, conf/experiment/shared/tree_imaging.yaml, conf/printed/fig3_7.csv]
    outs:
    - outputs/fig3_7: {cache: false, persist: true}
  fig3_8:
    cmd: python -m repro experiment=fig3_8 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig3_8.yaml, conf/experiment/shared/tree_imaging.yaml, conf/printed/fig3_8.csv]
    outs:
    - outputs/fig3_8: {cache: false, persist: true}
  fig3_9:
    cmd: python -m repro experiment=fig3_9 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig3_9.yaml, conf/experiment/shared/spike_trains.yaml, conf/printed/fig3_9.csv]
    outs:
    - outputs/fig3_9: {cache: false, persist: true}
  fig3_10:
    cmd: python -m repro experiment=fig3_10 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig3_10.yaml, conf/experiment/shared/spike_trains.yaml, conf/printed/fig3_10.csv]
    outs:
    - outputs/fig3_10: {cache: false, persist: true}
  fig3_11:
    cmd: python -m repro experiment=fig3_11 profile=${profile} seed=${seed} "data_dir=${data_dir}"
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig3_11.yaml, conf/printed/fig3_11.csv, conf/printed/fig3_11_trace.csv, '${data_dir}']
    outs:
    - outputs/fig3_11: {cache: false, persist: true}
  fig4_1:
    cmd: python -m repro experiment=fig4_1 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig4_1.yaml, conf/printed/fig4_1.csv]
    outs:
    - outputs/fig4_1: {cache: false, persist: true}
  fig4_2:
    cmd: python -m repro experiment=fig4_2 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig4_2.yaml, conf/printed/fig4_2.csv]
    outs:
    - outputs/fig4_2: {cache: false, persist: true}
  fig4_3:
    cmd: python -m repro experiment=fig4_3 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig4_3.yaml, conf/printed/fig4_3.csv]
    outs:
    - outputs/fig4_3: {cache: false, persist: true}
  fig4_4:
    cmd: python -m repro experiment=fig4_4 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig4_4.yaml, conf/printed/fig4_4.csv]
    outs:
    - outputs/fig4_4: {cache: false, persist: true}
  fig4_5:
    cmd: python -m repro experiment=fig4_5 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig4_5.yaml, conf/printed/fig4_5.csv]
    outs:
    - outputs/fig4_5: {cache: false, persist: true}
  fig4_6:
    cmd: python -m repro experiment=fig4_6 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig4_6.yaml, conf/experiment/shared/matrix_alps_runs.yaml, conf/printed/fig4_6.csv]
    outs:
    - outputs/fig4_6: {cache: false, persist: true}
  fig4_7:
    cmd: python -m repro experiment=fig4_7 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig4_7.yaml, conf/experiment/shared/matrix_alps_runs.yaml, conf/printed/fig4_7.csv]
    outs:
    - outputs/fig4_7: {cache: false, persist: true}
  fig4_8:
    cmd: python -m repro experiment=fig4_8 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig4_8.yaml, conf/experiment/shared/matrix_alps_runs.yaml, conf/printed/fig4_8.csv]
    outs:
    - outputs/fig4_8: {cache: false, persist: true}
  fig4_9:
    cmd: python -m repro experiment=fig4_9 profile=${profile} seed=${seed} "data_dir=${data_dir}"
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig4_9.yaml, conf/experiment/shared/matrix_alps_pictures.yaml, conf/experiment/shared/matrix_alps_runs.yaml,
      conf/printed/fig4_9.csv, '${data_dir}']
    outs:
    - outputs/fig4_9: {cache: false, persist: true}
  fig4_10:
    cmd: python -m repro experiment=fig4_10 profile=${profile} seed=${seed} "data_dir=${data_dir}"
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig4_10.yaml, conf/experiment/shared/matrix_alps_pictures.yaml, conf/experiment/shared/matrix_alps_runs.yaml,
      conf/printed/fig4_10.csv, '${data_dir}']
    outs:
    - outputs/fig4_10: {cache: false, persist: true}
  fig4_11:
    cmd: python -m repro experiment=fig4_11 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig4_11.yaml, conf/experiment/shared/tomography.yaml, conf/printed/fig4_11.csv]
    outs:
    - outputs/fig4_11: {cache: false, persist: true}
  fig4_12:
    cmd: python -m repro experiment=fig4_12 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig4_12.yaml, conf/experiment/shared/tomography.yaml, conf/printed/fig4_12.csv]
    outs:
    - outputs/fig4_12: {cache: false, persist: true}
  fig4_13:
    cmd: python -m repro experiment=fig4_13 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig4_13.yaml, conf/experiment/shared/tomography.yaml, conf/printed/fig4_13.csv]
    outs:
    - outputs/fig4_13: {cache: false, persist: true}
  fig4_14:
    cmd: python -m repro experiment=fig4_14 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig4_14.yaml, conf/printed/fig4_14.csv]
    outs:
    - outputs/fig4_14: {cache: false, persist: true}
  fig4_15:
    cmd: python -m repro experiment=fig4_15 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig4_15.yaml, conf/printed/fig4_15.csv]
    outs:
    - outputs/fig4_15: {cache: false, persist: true}
  fig4_16:
    cmd: python -m repro experiment=fig4_16 profile=${profile} seed=${seed} "data_dir=${data_dir}"
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig4_16.yaml, conf/experiment/shared/video.yaml, '${data_dir}']
    outs:
    - outputs/fig4_16: {cache: false, persist: true}
  fig5_3:
    cmd: python -m repro experiment=fig5_3 profile=${profile} seed=${seed} "data_dir=${data_dir}"
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig5_3.yaml, conf/experiment/shared/market.yaml, '${data_dir}']
    outs:
    - outputs/fig5_3: {cache: false, persist: true}
  fig5_4:
    cmd: python -m repro experiment=fig5_4 profile=${profile} seed=${seed} "data_dir=${data_dir}"
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig5_4.yaml, conf/experiment/shared/market.yaml, '${data_dir}']
    outs:
    - outputs/fig5_4: {cache: false, persist: true}
  fig5_5:
    cmd: python -m repro experiment=fig5_5 profile=${profile} seed=${seed} "data_dir=${data_dir}"
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/fig5_5.yaml, conf/experiment/shared/market.yaml, '${data_dir}']
    outs:
    - outputs/fig5_5: {cache: false, persist: true}
  garber_fig1:
    cmd: python -m repro experiment=garber_fig1 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/garber_fig1.yaml]
    outs:
    - outputs/garber_fig1: {cache: false, persist: true}
  kad_fig2_1:
    cmd: python -m repro experiment=kad_fig2_1 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/kad_fig2_1.yaml, conf/experiment/shared/soft_inclusion.yaml]
    outs:
    - outputs/kad_fig2_1: {cache: false, persist: true}
  kad_fig2_2:
    cmd: python -m repro experiment=kad_fig2_2 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/kad_fig2_2.yaml, conf/experiment/shared/soft_inclusion.yaml]
    outs:
    - outputs/kad_fig2_2: {cache: false, persist: true}
  kad_fig2_3:
    cmd: python -m repro experiment=kad_fig2_3 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/kad_fig2_3.yaml, conf/experiment/shared/soft_inclusion.yaml]
    outs:
    - outputs/kad_fig2_3: {cache: false, persist: true}
  kad_fig2_4:
    cmd: python -m repro experiment=kad_fig2_4 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/kad_fig2_4.yaml, conf/experiment/shared/soft_inclusion.yaml]
    outs:
    - outputs/kad_fig2_4: {cache: false, persist: true}
  kad_fig3_1:
    cmd: python -m repro experiment=kad_fig3_1 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/kad_fig3_1.yaml]
    outs:
    - outputs/kad_fig3_1: {cache: false, persist: true}
  kad_fig3_2:
    cmd: python -m repro experiment=kad_fig3_2 profile=${profile} seed=${seed} "data_dir=${data_dir}"
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/kad_fig3_2.yaml, conf/experiment/shared/spambase_training.yaml, '${data_dir}']
    outs:
    - outputs/kad_fig3_2: {cache: false, persist: true}
  kad_fig3_3:
    cmd: python -m repro experiment=kad_fig3_3 profile=${profile} seed=${seed} "data_dir=${data_dir}"
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/kad_fig3_3.yaml, conf/experiment/shared/spambase_training.yaml, '${data_dir}']
    outs:
    - outputs/kad_fig3_3: {cache: false, persist: true}
  kad_fig4_1:
    cmd: python -m repro experiment=kad_fig4_1 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/kad_fig4_1.yaml]
    outs:
    - outputs/kad_fig4_1: {cache: false, persist: true}
  kad_fig4_2:
    cmd: python -m repro experiment=kad_fig4_2 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/kad_fig4_2.yaml]
    outs:
    - outputs/kad_fig4_2: {cache: false, persist: true}
  kad_fig5_1:
    cmd: python -m repro experiment=kad_fig5_1 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/kad_fig5_1.yaml, conf/experiment/shared/soft_inclusion.yaml]
    outs:
    - outputs/kad_fig5_1: {cache: false, persist: true}
  kad_tab3_1:
    cmd: python -m repro experiment=kad_tab3_1 profile=${profile} seed=${seed} "data_dir=${data_dir}"
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/kad_tab3_1.yaml, '${data_dir}']
    outs:
    - outputs/kad_tab3_1: {cache: false, persist: true}
  tab1_1:
    cmd: python -m repro experiment=tab1_1 profile=${profile} seed=${seed} "data_dir=${data_dir}"
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/tab1_1.yaml, '${data_dir}']
    outs:
    - outputs/tab1_1: {cache: false, persist: true}
  tab2_2:
    cmd: python -m repro experiment=tab2_2 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/tab2_2.yaml, conf/experiment/shared/alps_runs.yaml]
    outs:
    - outputs/tab2_2: {cache: false, persist: true}
  tab4_1:
    cmd: python -m repro experiment=tab4_1 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/tab4_1.yaml, conf/experiment/shared/matrix_alps_tables.yaml, conf/experiment/shared/matrix_alps_runs.yaml]
    outs:
    - outputs/tab4_1: {cache: false, persist: true}
  tab4_2:
    cmd: python -m repro experiment=tab4_2 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/tab4_2.yaml, conf/experiment/shared/matrix_alps_tables.yaml, conf/experiment/shared/matrix_alps_runs.yaml]
    outs:
    - outputs/tab4_2: {cache: false, persist: true}
  tab4_3:
    cmd: python -m repro experiment=tab4_3 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/tab4_3.yaml, conf/experiment/shared/matrix_alps_large.yaml, conf/experiment/shared/matrix_alps_tables.yaml,
      conf/experiment/shared/matrix_alps_runs.yaml]
    outs:
    - outputs/tab4_3: {cache: false, persist: true}
  tab4_4:
    cmd: python -m repro experiment=tab4_4 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/tab4_4.yaml, conf/experiment/shared/matrix_alps_large.yaml, conf/experiment/shared/matrix_alps_tables.yaml,
      conf/experiment/shared/matrix_alps_runs.yaml]
    outs:
    - outputs/tab4_4: {cache: false, persist: true}
  tab5_2:
    cmd: python -m repro experiment=tab5_2 profile=${profile} seed=${seed} "data_dir=${data_dir}"
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/tab5_2.yaml, conf/experiment/shared/graph_tables.yaml, '${data_dir}']
    outs:
    - outputs/tab5_2: {cache: false, persist: true}
  tab5_3:
    cmd: python -m repro experiment=tab5_3 profile=${profile} seed=${seed} "data_dir=${data_dir}"
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/tab5_3.yaml, conf/experiment/shared/subsolvers.yaml, conf/experiment/shared/graph_tables.yaml,
      '${data_dir}']
    outs:
    - outputs/tab5_3: {cache: false, persist: true}
  tab5_4:
    cmd: python -m repro experiment=tab5_4 profile=${profile} seed=${seed} "data_dir=${data_dir}"
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/tab5_4.yaml, conf/experiment/shared/subsolvers.yaml, conf/experiment/shared/graph_tables.yaml,
      '${data_dir}']
    outs:
    - outputs/tab5_4: {cache: false, persist: true}
  tab5_6:
    cmd: python -m repro experiment=tab5_6 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/tab5_6.yaml]
    outs:
    - outputs/tab5_6: {cache: false, persist: true}
  tab5_7:
    cmd: python -m repro experiment=tab5_7 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/tab5_7.yaml]
    outs:
    - outputs/tab5_7: {cache: false, persist: true}
  tab5_8:
    cmd: python -m repro experiment=tab5_8 profile=${profile} seed=${seed} "data_dir=${data_dir}"
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/tab5_8.yaml, conf/experiment/shared/market.yaml, '${data_dir}']
    outs:
    - outputs/tab5_8: {cache: false, persist: true}
  tab5_9:
    cmd: python -m repro experiment=tab5_9 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/tab5_9.yaml]
    outs:
    - outputs/tab5_9: {cache: false, persist: true}
  wei_fig2_1:
    cmd: python -m repro experiment=wei_fig2_1 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_fig2_1.yaml, conf/experiment/shared/wei_niht_tables.yaml, conf/experiment/shared/wei_niht_curves.yaml,
      conf/experiment/shared/wei_ranks.yaml, conf/experiment/shared/wei_printed_ranks.yaml]
    outs:
    - outputs/wei_fig2_1: {cache: false, persist: true}
  wei_fig2_2:
    cmd: python -m repro experiment=wei_fig2_2 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_fig2_2.yaml, conf/experiment/shared/wei_ranks.yaml, conf/experiment/shared/wei_niht_curves.yaml]
    outs:
    - outputs/wei_fig2_2: {cache: false, persist: true}
  wei_fig2_3:
    cmd: python -m repro experiment=wei_fig2_3 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_fig2_3.yaml, conf/experiment/shared/wei_rank_rivals.yaml, conf/experiment/shared/wei_ranks.yaml]
    outs:
    - outputs/wei_fig2_3: {cache: false, persist: true}
  wei_fig2_4:
    cmd: python -m repro experiment=wei_fig2_4 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_fig2_4.yaml, conf/experiment/shared/wei_rank_rivals.yaml, conf/experiment/shared/wei_ranks.yaml]
    outs:
    - outputs/wei_fig2_4: {cache: false, persist: true}
  wei_fig2_5:
    cmd: python -m repro experiment=wei_fig2_5 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_fig2_5.yaml, conf/experiment/shared/wei_rank_rivals.yaml, conf/experiment/shared/wei_ranks.yaml]
    outs:
    - outputs/wei_fig2_5: {cache: false, persist: true}
  wei_fig2_6:
    cmd: python -m repro experiment=wei_fig2_6 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_fig2_6.yaml, conf/experiment/shared/wei_rank_rivals.yaml, conf/experiment/shared/wei_ranks.yaml]
    outs:
    - outputs/wei_fig2_6: {cache: false, persist: true}
  wei_fig2_7:
    cmd: python -m repro experiment=wei_fig2_7 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_fig2_7.yaml, conf/experiment/shared/wei_rank_rivals.yaml, conf/experiment/shared/wei_nuclear.yaml,
      conf/experiment/shared/wei_ranks.yaml]
    outs:
    - outputs/wei_fig2_7: {cache: false, persist: true}
  wei_fig2_8:
    cmd: python -m repro experiment=wei_fig2_8 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_fig2_8.yaml, conf/experiment/shared/wei_rank_times.yaml, conf/experiment/shared/wei_rank_rivals.yaml,
      conf/experiment/shared/wei_nuclear.yaml, conf/experiment/shared/wei_ranks.yaml]
    outs:
    - outputs/wei_fig2_8: {cache: false, persist: true}
  wei_fig2_9:
    cmd: python -m repro experiment=wei_fig2_9 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_fig2_9.yaml, conf/experiment/shared/wei_rank_times.yaml, conf/experiment/shared/wei_rank_rivals.yaml,
      conf/experiment/shared/wei_nuclear.yaml, conf/experiment/shared/wei_ranks.yaml]
    outs:
    - outputs/wei_fig2_9: {cache: false, persist: true}
  wei_fig3_1:
    cmd: python -m repro experiment=wei_fig3_1 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_fig3_1.yaml, conf/experiment/shared/wei_noiseless.yaml, conf/experiment/shared/wei_curves.yaml,
      conf/experiment/shared/wei_recovery.yaml]
    outs:
    - outputs/wei_fig3_1: {cache: false, persist: true}
  wei_fig3_2:
    cmd: python -m repro experiment=wei_fig3_2 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_fig3_2.yaml, conf/experiment/shared/wei_noiseless.yaml, conf/experiment/shared/wei_races.yaml,
      conf/experiment/shared/wei_recovery.yaml]
    outs:
    - outputs/wei_fig3_2: {cache: false, persist: true}
  wei_fig3_3:
    cmd: python -m repro experiment=wei_fig3_3 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_fig3_3.yaml, conf/experiment/shared/wei_noiseless.yaml, conf/experiment/shared/wei_races.yaml,
      conf/experiment/shared/wei_recovery.yaml]
    outs:
    - outputs/wei_fig3_3: {cache: false, persist: true}
  wei_fig3_4:
    cmd: python -m repro experiment=wei_fig3_4 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_fig3_4.yaml, conf/experiment/shared/wei_noiseless.yaml, conf/experiment/shared/wei_curves.yaml,
      conf/experiment/shared/wei_recovery.yaml]
    outs:
    - outputs/wei_fig3_4: {cache: false, persist: true}
  wei_fig3_5:
    cmd: python -m repro experiment=wei_fig3_5 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_fig3_5.yaml, conf/experiment/shared/wei_noiseless.yaml, conf/experiment/shared/wei_races.yaml,
      conf/experiment/shared/wei_recovery.yaml]
    outs:
    - outputs/wei_fig3_5: {cache: false, persist: true}
  wei_fig3_6:
    cmd: python -m repro experiment=wei_fig3_6 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_fig3_6.yaml, conf/experiment/shared/wei_noiseless.yaml, conf/experiment/shared/wei_races.yaml,
      conf/experiment/shared/wei_recovery.yaml]
    outs:
    - outputs/wei_fig3_6: {cache: false, persist: true}
  wei_fig3_7:
    cmd: python -m repro experiment=wei_fig3_7 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_fig3_7.yaml, conf/experiment/shared/wei_noiseless.yaml, conf/experiment/shared/wei_races.yaml,
      conf/experiment/shared/wei_recovery.yaml]
    outs:
    - outputs/wei_fig3_7: {cache: false, persist: true}
  wei_fig3_8:
    cmd: python -m repro experiment=wei_fig3_8 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_fig3_8.yaml, conf/experiment/shared/wei_noisy.yaml, conf/experiment/shared/wei_curves.yaml,
      conf/experiment/shared/wei_recovery.yaml]
    outs:
    - outputs/wei_fig3_8: {cache: false, persist: true}
  wei_fig3_9:
    cmd: python -m repro experiment=wei_fig3_9 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_fig3_9.yaml, conf/experiment/shared/wei_noisy.yaml, conf/experiment/shared/wei_curves.yaml,
      conf/experiment/shared/wei_recovery.yaml]
    outs:
    - outputs/wei_fig3_9: {cache: false, persist: true}
  wei_fig3_10:
    cmd: python -m repro experiment=wei_fig3_10 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_fig3_10.yaml, conf/experiment/shared/wei_noisy.yaml, conf/experiment/shared/wei_races.yaml,
      conf/experiment/shared/wei_recovery.yaml]
    outs:
    - outputs/wei_fig3_10: {cache: false, persist: true}
  wei_fig4_1:
    cmd: python -m repro experiment=wei_fig4_1 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_fig4_1.yaml, conf/experiment/shared/wei_rank_accelerations.yaml, conf/experiment/shared/wei_printed_ranks.yaml,
      conf/experiment/shared/wei_ranks.yaml]
    outs:
    - outputs/wei_fig4_1: {cache: false, persist: true}
  wei_fig4_2:
    cmd: python -m repro experiment=wei_fig4_2 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_fig4_2.yaml, conf/experiment/shared/wei_rank_accelerations.yaml, conf/experiment/shared/wei_ranks.yaml]
    outs:
    - outputs/wei_fig4_2: {cache: false, persist: true}
  wei_fig4_3:
    cmd: python -m repro experiment=wei_fig4_3 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_fig4_3.yaml, conf/experiment/shared/wei_rank_accelerations.yaml, conf/experiment/shared/wei_ranks.yaml]
    outs:
    - outputs/wei_fig4_3: {cache: false, persist: true}
  wei_fig5_1:
    cmd: python -m repro experiment=wei_fig5_1 profile=${profile} seed=${seed} "data_dir=${data_dir}"
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_fig5_1.yaml, conf/experiment/shared/wei_inpainting.yaml, conf/experiment/shared/wei_completion.yaml,
      '${data_dir}']
    outs:
    - outputs/wei_fig5_1: {cache: false, persist: true}
  wei_fig5_2:
    cmd: python -m repro experiment=wei_fig5_2 profile=${profile} seed=${seed} "data_dir=${data_dir}"
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_fig5_2.yaml, conf/experiment/shared/wei_inpainting.yaml, conf/experiment/shared/wei_completion.yaml,
      '${data_dir}']
    outs:
    - outputs/wei_fig5_2: {cache: false, persist: true}
  wei_fig5_3:
    cmd: python -m repro experiment=wei_fig5_3 profile=${profile} seed=${seed} "data_dir=${data_dir}"
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_fig5_3.yaml, conf/experiment/shared/wei_inpainting.yaml, conf/experiment/shared/wei_completion.yaml,
      '${data_dir}']
    outs:
    - outputs/wei_fig5_3: {cache: false, persist: true}
  wei_fig5_4:
    cmd: python -m repro experiment=wei_fig5_4 profile=${profile} seed=${seed} "data_dir=${data_dir}"
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_fig5_4.yaml, conf/experiment/shared/wei_inpainting.yaml, conf/experiment/shared/wei_completion.yaml,
      '${data_dir}']
    outs:
    - outputs/wei_fig5_4: {cache: false, persist: true}
  wei_tab2_2:
    cmd: python -m repro experiment=wei_tab2_2 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_tab2_2.yaml, conf/experiment/shared/wei_niht_tables.yaml, conf/experiment/shared/wei_ranks.yaml,
      conf/experiment/shared/wei_printed_ranks.yaml]
    outs:
    - outputs/wei_tab2_2: {cache: false, persist: true}
  wei_tab2_3:
    cmd: python -m repro experiment=wei_tab2_3 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_tab2_3.yaml, conf/experiment/shared/wei_niht_tables.yaml, conf/experiment/shared/wei_ranks.yaml,
      conf/experiment/shared/wei_printed_ranks.yaml]
    outs:
    - outputs/wei_tab2_3: {cache: false, persist: true}
  wei_tab5_1:
    cmd: python -m repro experiment=wei_tab5_1 profile=${profile} seed=${seed} "data_dir=${data_dir}"
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_tab5_1.yaml, conf/experiment/shared/wei_inpainting_errors.yaml, conf/experiment/shared/wei_inpainting.yaml,
      conf/experiment/shared/wei_completion.yaml, '${data_dir}']
    outs:
    - outputs/wei_tab5_1: {cache: false, persist: true}
  wei_tab5_2:
    cmd: python -m repro experiment=wei_tab5_2 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_tab5_2.yaml]
    outs:
    - outputs/wei_tab5_2: {cache: false, persist: true}
  wei_tab5_3:
    cmd: python -m repro experiment=wei_tab5_3 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_tab5_3.yaml, conf/experiment/shared/wei_completion.yaml]
    outs:
    - outputs/wei_tab5_3: {cache: false, persist: true}
  wei_tab5_4:
    cmd: python -m repro experiment=wei_tab5_4 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_tab5_4.yaml, conf/experiment/shared/wei_completion.yaml]
    outs:
    - outputs/wei_tab5_4: {cache: false, persist: true}
  wei_tab5_5:
    cmd: python -m repro experiment=wei_tab5_5 profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/wei_tab5_5.yaml, conf/experiment/shared/wei_completion.yaml]
    outs:
    - outputs/wei_tab5_5: {cache: false, persist: true}
  background:
    cmd: python -m repro experiment=background profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/background.yaml]
    outs:
    - outputs/background: {cache: false, persist: true}
  cassi:
    cmd: python -m repro experiment=cassi profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/cassi.yaml]
    outs:
    - outputs/cassi: {cache: false, persist: true}
  completion:
    cmd: python -m repro experiment=completion profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/completion.yaml]
    outs:
    - outputs/completion: {cache: false, persist: true}
  density:
    cmd: python -m repro experiment=density profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/density.yaml]
    outs:
    - outputs/density: {cache: false, persist: true}
  graph:
    cmd: python -m repro experiment=graph profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/graph.yaml]
    outs:
    - outputs/graph: {cache: false, persist: true}
  imaging:
    cmd: python -m repro experiment=imaging profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/imaging.yaml]
    outs:
    - outputs/imaging: {cache: false, persist: true}
  portfolio:
    cmd: python -m repro experiment=portfolio profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/portfolio.yaml]
    outs:
    - outputs/portfolio: {cache: false, persist: true}
  ranking:
    cmd: python -m repro experiment=ranking profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/ranking.yaml]
    outs:
    - outputs/ranking: {cache: false, persist: true}
  regression:
    cmd: python -m repro experiment=regression profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/regression.yaml]
    outs:
    - outputs/regression: {cache: false, persist: true}
  spikes:
    cmd: python -m repro experiment=spikes profile=${profile} seed=${seed}
    deps: [repro, experiments, requirements.lock, conf/config.yaml, conf/style.yaml, conf/engine, conf/profile,
      conf/experiment/spikes.yaml]
    outs:
    - outputs/spikes: {cache: false, persist: true}
  report:
    cmd: python -m repro report
    deps: [repro/harness, conf/documents.yaml, outputs/cevher_continuation, outputs/cevher_lorenz_speed,
      outputs/cevher_mc_table, outputs/cevher_salsa_deblur, outputs/cevher_tree_cosamp, outputs/cevher_twist,
      outputs/cevher_video_rpca, outputs/fig1_4, outputs/fig1_5, outputs/fig1_6, outputs/fig1_7, outputs/fig1_8,
      outputs/fig2_2, outputs/fig2_4, outputs/fig2_5, outputs/fig2_6, outputs/fig2_7, outputs/fig2_8,
      outputs/fig2_9, outputs/fig2_10, outputs/fig2_11, outputs/fig2_12, outputs/fig3_1, outputs/fig3_4,
      outputs/fig3_5, outputs/fig3_7, outputs/fig3_8, outputs/fig3_9, outputs/fig3_10, outputs/fig3_11,
      outputs/fig4_1, outputs/fig4_2, outputs/fig4_3, outputs/fig4_4, outputs/fig4_5, outputs/fig4_6,
      outputs/fig4_7, outputs/fig4_8, outputs/fig4_9, outputs/fig4_10, outputs/fig4_11, outputs/fig4_12,
      outputs/fig4_13, outputs/fig4_14, outputs/fig4_15, outputs/fig4_16, outputs/fig5_3, outputs/fig5_4,
      outputs/fig5_5, outputs/garber_fig1, outputs/kad_fig2_1, outputs/kad_fig2_2, outputs/kad_fig2_3,
      outputs/kad_fig2_4, outputs/kad_fig3_1, outputs/kad_fig3_2, outputs/kad_fig3_3, outputs/kad_fig4_1,
      outputs/kad_fig4_2, outputs/kad_fig5_1, outputs/kad_tab3_1, outputs/tab1_1, outputs/tab2_2, outputs/tab4_1,
      outputs/tab4_2, outputs/tab4_3, outputs/tab4_4, outputs/tab5_2, outputs/tab5_3, outputs/tab5_4,
      outputs/tab5_6, outputs/tab5_7, outputs/tab5_8, outputs/tab5_9, outputs/wei_fig2_1, outputs/wei_fig2_2,
      outputs/wei_fig2_3, outputs/wei_fig2_4, outputs/wei_fig2_5, outputs/wei_fig2_6, outputs/wei_fig2_7,
      outputs/wei_fig2_8, outputs/wei_fig2_9, outputs/wei_fig3_1, outputs/wei_fig3_2, outputs/wei_fig3_3,
      outputs/wei_fig3_4, outputs/wei_fig3_5, outputs/wei_fig3_6, outputs/wei_fig3_7, outputs/wei_fig3_8,
      outputs/wei_fig3_9, outputs/wei_fig3_10, outputs/wei_fig4_1, outputs/wei_fig4_2, outputs/wei_fig4_3,
      outputs/wei_fig5_1, outputs/wei_fig5_2, outputs/wei_fig5_3, outputs/wei_fig5_4, outputs/wei_tab2_2,
      outputs/wei_tab2_3, outputs/wei_tab5_1, outputs/wei_tab5_2, outputs/wei_tab5_3, outputs/wei_tab5_4,
      outputs/wei_tab5_5, outputs/background, outputs/cassi, outputs/completion, outputs/density, outputs/graph,
      outputs/imaging, outputs/portfolio, outputs/ranking, outputs/regression, outputs/spikes]
    outs:
    - outputs/report.html: {cache: false, persist: true}
    - outputs/scorecard.md: {cache: false, persist: true}
metrics: [outputs/cevher_continuation/metrics.json, outputs/cevher_lorenz_speed/metrics.json, outputs/cevher_mc_table/metrics.json,
  outputs/cevher_salsa_deblur/metrics.json, outputs/cevher_tree_cosamp/metrics.json, outputs/cevher_twist/metrics.json,
  outputs/cevher_video_rpca/metrics.json, outputs/fig1_4/metrics.json, outputs/fig1_5/metrics.json, outputs/fig1_6/metrics.json,
  outputs/fig1_7/metrics.json, outputs/fig1_8/metrics.json, outputs/fig2_2/metrics.json, outputs/fig2_4/metrics.json,
  outputs/fig2_5/metrics.json, outputs/fig2_6/metrics.json, outputs/fig2_7/metrics.json, outputs/fig2_8/metrics.json,
  outputs/fig2_9/metrics.json, outputs/fig2_10/metrics.json, outputs/fig2_11/metrics.json, outputs/fig2_12/metrics.json,
  outputs/fig3_1/metrics.json, outputs/fig3_4/metrics.json, outputs/fig3_5/metrics.json, outputs/fig3_7/metrics.json,
  outputs/fig3_8/metrics.json, outputs/fig3_9/metrics.json, outputs/fig3_10/metrics.json, outputs/fig3_11/metrics.json,
  outputs/fig4_1/metrics.json, outputs/fig4_2/metrics.json, outputs/fig4_3/metrics.json, outputs/fig4_4/metrics.json,
  outputs/fig4_5/metrics.json, outputs/fig4_6/metrics.json, outputs/fig4_7/metrics.json, outputs/fig4_8/metrics.json,
  outputs/fig4_9/metrics.json, outputs/fig4_10/metrics.json, outputs/fig4_11/metrics.json, outputs/fig4_12/metrics.json,
  outputs/fig4_13/metrics.json, outputs/fig4_14/metrics.json, outputs/fig4_15/metrics.json, outputs/fig4_16/metrics.json,
  outputs/fig5_3/metrics.json, outputs/fig5_4/metrics.json, outputs/fig5_5/metrics.json, outputs/garber_fig1/metrics.json,
  outputs/kad_fig2_1/metrics.json, outputs/kad_fig2_2/metrics.json, outputs/kad_fig2_3/metrics.json, outputs/kad_fig2_4/metrics.json,
  outputs/kad_fig3_1/metrics.json, outputs/kad_fig3_2/metrics.json, outputs/kad_fig3_3/metrics.json, outputs/kad_fig4_1/metrics.json,
  outputs/kad_fig4_2/metrics.json, outputs/kad_fig5_1/metrics.json, outputs/kad_tab3_1/metrics.json, outputs/tab1_1/metrics.json,
  outputs/tab2_2/metrics.json, outputs/tab4_1/metrics.json, outputs/tab4_2/metrics.json, outputs/tab4_3/metrics.json,
  outputs/tab4_4/metrics.json, outputs/tab5_2/metrics.json, outputs/tab5_3/metrics.json, outputs/tab5_4/metrics.json,
  outputs/tab5_6/metrics.json, outputs/tab5_7/metrics.json, outputs/tab5_8/metrics.json, outputs/tab5_9/metrics.json,
  outputs/wei_fig2_1/metrics.json, outputs/wei_fig2_2/metrics.json, outputs/wei_fig2_3/metrics.json, outputs/wei_fig2_4/metrics.json,
  outputs/wei_fig2_5/metrics.json, outputs/wei_fig2_6/metrics.json, outputs/wei_fig2_7/metrics.json, outputs/wei_fig2_8/metrics.json,
  outputs/wei_fig2_9/metrics.json, outputs/wei_fig3_1/metrics.json, outputs/wei_fig3_2/metrics.json, outputs/wei_fig3_3/metrics.json,
  outputs/wei_fig3_4/metrics.json, outputs/wei_fig3_5/metrics.json, outputs/wei_fig3_6/metrics.json, outputs/wei_fig3_7/metrics.json,
  outputs/wei_fig3_8/metrics.json, outputs/wei_fig3_9/metrics.json, outputs/wei_fig3_10/metrics.json,
  outputs/wei_fig4_1/metrics.json, outputs/wei_fig4_2/metrics.json, outputs/wei_fig4_3/metrics.json, outputs/wei_fig5_1/metrics.json,
  outputs/wei_fig5_2/metrics.json, outputs/wei_fig5_3/metrics.json, outputs/wei_fig5_4/metrics.json, outputs/wei_tab2_2/metrics.json,
  outputs/wei_tab2_3/metrics.json, outputs/wei_tab5_1/metrics.json, outputs/wei_tab5_2/metrics.json, outputs/wei_tab5_3/metrics.json,
  outputs/wei_tab5_4/metrics.json, outputs/wei_tab5_5/metrics.json, outputs/background/metrics.json, outputs/cassi/metrics.json,
  outputs/completion/metrics.json, outputs/density/metrics.json, outputs/graph/metrics.json, outputs/imaging/metrics.json,
  outputs/portfolio/metrics.json, outputs/ranking/metrics.json, outputs/regression/metrics.json, outputs/spikes/metrics.json]
