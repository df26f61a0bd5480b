from django.urls import path
from rapidsms.backends.kannel.views import KannelBackendView

urlpatterns = [path("kannel/", KannelBackendView.as_view(backend_name="kannel"))]
