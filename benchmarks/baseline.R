# The same three jobs in base R, as a biologist would write them. Prints seconds for each, then two answers.
files <- commandArgs(trailingOnly = TRUE)

seconds <- function(work, repeats) {
  work()
  median(replicate(repeats, system.time(work())[["elapsed"]]))
}

catch <- data.frame(age = 1:13, count = round(2000 * exp(-0.45 * (1:13))))
all_ranges <- function() {
  for (first in 1:11) for (last in (first + 2):13) summary(lm(log(count) ~ age, catch[first:last, ]))
}

mortality <- function(aged, bins) {
  key <- prop.table(table(aged$bin, aged$age), 1)
  key[is.nan(key)] <- 0
  at_age <- data.frame(age = as.numeric(colnames(key)), count = colSums(key * as.vector(table(bins))))
  -coef(lm(log(count) ~ age, subset(at_age, age >= 4 & age <= 12 & count > 0)))[["age"]]
}

read_fish <- function(path) {
  fish <- read.csv(path)
  fish$bin <- factor(floor(fish$length_in))
  fish
}

small <- read_fish(files[1])
resample <- function() {
  aged <- subset(small, !is.na(age))
  rows <- split(seq_len(nrow(aged)), aged$bin)
  replicate(1000, {
    drawn <- unlist(lapply(rows, function(each) each[sample.int(length(each), replace = TRUE)]))
    mortality(aged[drawn, ], sample(small$bin, replace = TRUE))
  })
}

file_to_curves <- function() {
  fish <- read_fish(files[2])
  aged <- subset(fish, !is.na(age))
  aged$stands_for <- as.vector((table(fish$bin) / table(aged$bin))[aged$bin])
  growth <- nls(length_in ~ ceiling * (1 - exp(-k * (age - t0))), aged, list(ceiling = 28, k = 0.2, t0 = 0), weights = stands_for)
  c(mortality(aged, fish$bin), coef(growth)[["ceiling"]])
}

cat(seconds(all_ranges, 7), seconds(resample, 3), seconds(file_to_curves, 7), file_to_curves(), "\n")
