#include "app/application.h"
#include "app/window.h"

struct _EchApplication {
  AdwApplication parent_instance;
};

G_DEFINE_FINAL_TYPE(EchApplication, ech_application, ADW_TYPE_APPLICATION)

GtkApplication *ech_application_new(GApplicationFlags flags) {
  return g_object_new(ECH_TYPE_APPLICATION, "application-id", ECH_APP_ID, "flags", flags, NULL);
}

static void ech_application_activate(GApplication *application) {
  gtk_window_present(GTK_WINDOW(ech_window_new(GTK_APPLICATION(application))));
}

static void ech_application_class_init(EchApplicationClass *klass) {
  G_APPLICATION_CLASS(klass)->activate = ech_application_activate;
}

static void ech_application_init(EchApplication *self) {}
