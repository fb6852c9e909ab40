#include "io/gis/module.h"

#include "base/files.h"

#include <echelon/base.h>
#include <glib/gi18n-lib.h>

#define MODULE_FILE "libechelon-gis.so"

static char *find_module(void) {

  return ech_find_beside_program("src/io/gis/" MODULE_FILE, ECH_MODULE_DIR "/" MODULE_FILE);
}

gconstpointer ech_gis_get_functions(const char *name, GError **error) {
  static GMutex mutex;
  static GModule *module;
  g_mutex_lock(&mutex);
  if (!module) {
    g_autofree char *path = find_module();
    module = g_module_open(path, G_MODULE_BIND_LAZY | G_MODULE_BIND_LOCAL);
  }
  gpointer functions = NULL;
  if (!module || !g_module_symbol(module, name, &functions))
    g_set_error(error, ECH_ERROR, ECH_ERROR_FAILED,
                _("The part of Echelon that handles workbooks and map files did not load: %s"),
                g_module_error());
  g_mutex_unlock(&mutex);
  return functions;
}
