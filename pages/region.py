from hydrodash.views import region

region.page()
