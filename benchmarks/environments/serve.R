# Runs each line of its input, and answers with the seconds taken. benchmarks/worker.py starts it.
# The file "array" holds doubles: the number of dimensions, their sizes, and the entries by column.

receive <- function() {
  all <- readBin("array", "double", file.size("array") / 8)
  header <- seq_len(1 + all[1])
  if (all[1] < 2) all[-header] else array(all[-header], all[header[-1]])
}

send <- function(value) {
  shape <- if (is.null(dim(value))) length(value) else dim(value)
  writeBin(c(length(shape), shape, as.double(as.matrix(value))), "array")
}

compressed <- function(x, i, p, shape) {
  Matrix::sparseMatrix(i = i, p = p, x = x, dims = shape, index1 = FALSE)
}

local({
  input <- file("stdin", "r")
  while (length(line <- readLines(input, 1))) {
    answer <- tryCatch(
      {
        code <- parse(text = line)
        started <- Sys.time()
        eval(code, globalenv())
        sprintf("#seconds %.6f", as.double(Sys.time() - started, units = "secs"))
      },
      error = function(error) paste("#error", gsub("\n", " ", conditionMessage(error)))
    )
    cat("\n", answer, "\n", sep = "")
    flush(stdout())
  }
})
