title: The spikes of your recording
source: Application
study: repro.applications.spikes.Spikes

# The summary states each value that is worked out from the trace.
k: null  # the most spikes; null: all that reach the threshold. With k, no default threshold applies
gap: null  # the fewest samples between spikes; null: three widths of the tallest, at half height
# The least height above the baseline, in the trace's units. null: from the noise and the tallest
# peaks.
threshold: null
polarity: null  # positive or negative; null: the sign of the trace's skewness
baseline: null  # the samples in the running median; null: 501, or 25 ms if that is more
rate: null  # samples per second; null: from the file, if it says
measurements: null  # measurements per sample, such as 0.25, to simulate compressed sensing

channel: null  # a column's name, or a number from 1
array: null  # the array's name, in a file that holds several

recorded: null  # a text or array file of known spike times, for precision and recall
recorded_column: null  # that file's column of times; null: the only one that rises
# The unit of those times: samples (counted from 0), s or ms. null: the unit that ends the column's
# name, or samples if the times are whole numbers.
recorded_unit: null
tolerance: null  # the most samples between two times that match; null: half the gap, at least 3

# How a table was saved. The reader detects whatever is null.
decimal: null  # the decimal mark, . or ,
encoding: null  # a code page, such as cp1251
header: null  # whether the first row holds names: true or false
sheet: null  # a spreadsheet's sheet, by name or number

causes:
  clear threshold: >-
    Many peaks are about as high as the threshold. Look at their heights in the figure, and set
    experiment.threshold= or experiment.k=.
