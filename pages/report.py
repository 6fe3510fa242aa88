from hydrodash.views import fit, report, series

report.hand_in(ready=series.has_sample() and fit.answer())
report.keep_and_share()
