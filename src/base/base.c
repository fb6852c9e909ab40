#include "base/files.h"
#include "base/revision.h"

#include <echelon/base.h>
#include <glib/gi18n-lib.h>
#include <locale.h>
#include <stdatomic.h>

G_DEFINE_QUARK(ech_error_quark, ech_error)

const char *ech_version(void) { return ECH_VERSION; }

void ech_init_locale(void) {
  g_autofree char *folder = ech_find_beside_program("po", ECH_LOCALE_DIR);
  setlocale(LC_ALL, "");
  bindtextdomain(GETTEXT_PACKAGE, folder);
  bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
  textdomain(GETTEXT_PACKAGE);
}

gboolean ech_monitor_step(const EchMonitor *monitor, double fraction, GError **error) {
  if (!monitor)
    return TRUE;
  if (monitor->progress)
    monitor->progress(CLAMP(fraction, 0, 1), monitor->data);
  return !g_cancellable_set_error_if_cancelled(monitor->cancellable, error);
}

guint64 ech_next_revision(void) {
  static _Atomic guint64 last;
  return ++last;
}
