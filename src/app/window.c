#include "app/window.h"

struct _EchWindow {
  AdwApplicationWindow parent_instance;
  EchSession *session;
};

G_DEFINE_FINAL_TYPE(EchWindow, ech_window, ADW_TYPE_APPLICATION_WINDOW)

EchWindow *ech_window_new(GtkApplication *application) {
  return g_object_new(ECH_TYPE_WINDOW, "application", application, NULL);
}

EchSession *ech_window_get_session(EchWindow *self) { return self->session; }

static void ech_window_class_init(EchWindowClass *klass) {}

static void ech_window_init(EchWindow *self) {
  self->session = ech_session_new();
  gtk_window_set_default_size(GTK_WINDOW(self), 1280, 720);
}
