from hydrodash.views import report, series
from hydrodash.views.answer import Answer

if ready := series.has_sample():
    answer = Answer()
    ready = answer.finish()
    answer.findings_here()
report.hand_in(ready)
report.keep_and_share()
