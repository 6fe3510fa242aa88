from hydrodash import widgets
from hydrodash.views import exercises, explorer, lab, lessons

widgets.tabs(
    "learn_tabs",
    {
        "Lessons": lessons.lesson,
        "Distribution explorer": explorer.explorer,
        "Sampling lab": lab.sampling_lab,
        "Estimator studies": lab.estimator_studies,
        "Exercises": exercises.exercises,
        "Glossary": lessons.glossary,
    },
)
