from hydrodash.views import lowflows

lowflows.page()
