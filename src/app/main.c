#include "app/shell/application.h"
#include "base/temporary.h"

#include <echelon/base.h>
#include <signal.h>

int main(int argc, char **argv) {
  ech_init_locale();
  ech_clean_up_on_signal(SIGTERM);
  ech_clean_up_on_signal(SIGHUP);
  ech_clean_up_on_signal(SIGINT);

  g_autoptr(GtkApplication) application = ech_application_new(G_APPLICATION_DEFAULT_FLAGS);
  return g_application_run(G_APPLICATION(application), argc, argv);
}
