from hydrodash import show
from hydrodash.views import joint

joint.controls()
with show.guarded():
    if not joint.offer_examples():
        joint.results()
