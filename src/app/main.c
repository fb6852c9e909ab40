#include "app/shell/application.h"

#include <echelon/base.h>

int main(int argc, char **argv) {
  ech_init_locale();
  g_autoptr(GtkApplication) application = ech_application_new(G_APPLICATION_DEFAULT_FLAGS);
  return g_application_run(G_APPLICATION(application), argc, argv);
}
