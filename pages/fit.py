from hydrodash.views import fit, floods, series
from hydrodash.views.answer import Answer

if series.has_sample():
    answer = Answer()
    fit.controls()
    answer.findings_here()
    if answer.found:
        fit.details(answer)
    else:
        floods.inputs_after_refusal()
    answer.finish()
