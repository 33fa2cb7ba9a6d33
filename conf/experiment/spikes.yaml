title: The spikes of your recording
source: Application
study: repro.applications.spikes.Spikes

# Each null is worked out from the trace, and the summary says how.
k: null  # the most spikes; null: all that reach the threshold
gap: null  # the fewest samples between spikes
threshold: null  # the least height above the baseline, in the trace's units
polarity: null  # positive or negative
baseline: null  # samples in the running median
rate: null  # samples a second
measurements: null  # a share such as 0.25: simulate compressed sensing at that rate

channel: null  # a column's name, or a number from 1
array: null  # of several in a .npz, .mat or HDF5 file

recorded: null  # a file of known spike times, for precision and recall
recorded_column: null
recorded_unit: null  # samples, s or ms
tolerance: null  # samples between two times that match

# How a table was saved; null: detected
decimal: null  # . or ,
encoding: null  # such as cp1251
header: null  # true or false
sheet: null  # by name or number

causes:
  clear threshold: >-
    Many peaks are about as high as the threshold. Look at their heights in the figure, and set
    experiment.threshold= or experiment.k=.
