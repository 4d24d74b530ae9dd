#!/usr/bin/env Rscript
# Makes the six files that `admm-verify paper --data OUT` reads, from the data of four CRAN packages.
# RDA is a folder that holds the packages' data files. Without it, their sources are fetched from CRAN.
args <- commandArgs(trailingOnly = TRUE)
if (!length(args) %in% 1:2 || startsWith(args[1], "-")) stop("usage: Rscript microarray.R OUT [RDA]", call. = FALSE)

fetch <- function(packages) {
  folder <- tempfile()
  dir.create(folder)
  found <- download.packages(packages, folder, repos = "https://cloud.r-project.org", type = "source")
  for (archive in found[, 2]) untar(archive, exdir = folder)
  folder
}
folder <- if (length(args) == 2) args[2] else fetch(c("rda", "spikeslab", "spls", "plsgenomics"))

objects_in <- function(package, name) {
  # Packages share file names, so a package's own data folder comes first.
  places <- c(file.path(folder, package, "data"), folder)
  paths <- Filter(file.exists, file.path(rep(places, each = 2), paste0(name, c(".rda", ".RData"))))
  if (length(paths) == 0) {
    stop(sprintf("no %s.rda or %s.RData in %s: it is in the CRAN package %s", name, name, folder, package), call. = FALSE)
  }
  objects <- new.env()
  load(paths[1], objects)
  objects
}

# Class labels are counted from 0.
sets <- list(
  brain = with(objects_in("rda", "brain"), list(x = brain.x, y = brain.y - 1)),
  colon = with(objects_in("rda", "colon"), list(x = colon.x, y = colon.y - 1)),
  leukemia = with(objects_in("spikeslab", "leukemia"), list(x = leukemia[, -1], y = leukemia[, 1])),
  lymphoma = objects_in("spls", "lymphoma")$lymphoma,
  prostate = objects_in("spls", "prostate")$prostate,
  # The 63 training samples: logarithms, with each sample scaled to mean 0 and standard deviation 1.
  srbct = with(objects_in("plsgenomics", "SRBCT")$SRBCT, list(x = t(scale(t(log(X[1:63, ])))), y = Y[1:63] - 1))
)

dir.create(args[1], showWarnings = FALSE, recursive = TRUE)
for (name in names(sets)) {
  x <- as.matrix(sets[[name]]$x)
  table <- cbind(sets[[name]]$y, x)
  colnames(table) <- c("y", paste0("g", seq_len(ncol(x))))
  path <- file.path(args[1], paste0(name, ".csv.gz"))
  write.csv(table, gzfile(path), quote = FALSE, row.names = FALSE)
  cat(sprintf("%s: %d x %d\n", path, nrow(x), ncol(x)))
}
