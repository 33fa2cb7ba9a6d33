title: The spikes of your recording
source: Application
study: repro.applications.spikes.Spikes

# The summary states each value that is worked out from the trace.
k: null  # the most spikes; null: all that reach the threshold. With k, no default threshold applies
gap: null  # the fewest samples between spikes; null: three widths of the tallest, at half height
# The least height above the baseline, in the trace's units. null: from the noise and the tallest
# peaks.
threshold: null
polarity: null  # positive or negative; null: the way that the larger peaks point
baseline: null  # the samples in the running median; null: 501, or 25 ms if that is more
clean: true  # whether to take out the hum of the mains, and artefacts that would hide the spikes
rate: null  # samples per second; null: from the file, if it says
measurements: null  # measurements per sample, such as 0.25, to simulate compressed sensing

channel: null  # a column's name, or a number from 1; null: the only signal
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
missing: null  # the numbers that stand for a blank, such as [-1]; []: none, and no dropouts
sheet: null  # a spreadsheet's sheet, by name or number

causes:
  recorded *: >-
    Compare the marks in the figure. The recorded times may be shifted (experiment.tolerance=), in
    another unit (experiment.recorded_unit=) or of other cells, or experiment.threshold= may not suit.
  uncompressed *: The measurements are too few for these spikes. Raise experiment.measurements=.
  clear threshold: >-
    Many peaks are about as high as the threshold. Look at their heights in the figure, and set
    experiment.threshold= or experiment.k=.
  above the rounding: >-
    The peaks are single steps of the trace's last digit. Save it with more digits, or record with more
    gain. If the trace only marks events, this is to be expected.
  none hidden: >-
    The tall peaks may be artefacts, or a second unit. For the smaller ones too, set a lower
    experiment.threshold=.
  one-sided: >-
    Either the spikes point the other way (experiment.polarity=), or two units differ in sign, or the
    peaks are noise that is not Gaussian.
  spike-shaped: >-
    Look at the shapes in the figure. The channel may be a stimulus, or hold only steps or drift. If
    the spikes are just wide, set a longer experiment.baseline=.
  not the mains: >-
    The peaks are probably electrical interference. Filter it out, or set experiment.threshold= above it.
