#include "gdal-setup.h"

#include <cpl_conv.h>
#include <cpl_http.h>
#include <dlfcn.h>
#include <glib/gi18n-lib.h>
#include <ogr_srs_api.h>

/* Distributions leave some drivers out, so each one's function is looked up by its name. */
static const char *const registrars[] = {
    "RegisterOGRGeoJSON",    "RegisterOGRGeoPackage", "RegisterOGRShape",
    "RegisterOGRFlatGeobuf", "GDALRegister_GTiff",    "GDALRegister_AAIGrid",
};

/* A file can give its coordinate system as a link, which GDAL would follow. */
static CPLHTTPResult *refuse_request(const char *url, CSLConstList options,
                                     GDALProgressFunc progress, void *progress_data,
                                     CPLHTTPFetchWriteFunc write, void *write_data, void *data) {
  CPLHTTPResult *result = CPLCalloc(1, sizeof *result);
  result->nStatus = 1;
  result->pszErrBuf = CPLStrdup("No network access");
  return result;
}

static gpointer start(gpointer data) {
  static const char *const settings[][2] = {
      {"CPL_VSIL_CURL_ALLOWED_FILENAME", "none"},
      {"GDAL_PAM_ENABLED", "NO"},

      {"OGR_SQLITE_LOAD_EXTENSIONS", ""},
      {"OGR_SQLITE_STATIC_VIRTUAL_OGR", "NO"},
      {"SPATIALITE_LOAD", "NO"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(settings); i++)
    CPLSetConfigOption(settings[i][0], settings[i][1]);
  CPLSetErrorHandler(CPLQuietErrorHandler);
  CPLHTTPSetFetchCallback(refuse_request, NULL);
  OSRSetPROJEnableNetwork(FALSE);
  for (gsize i = 0; i < G_N_ELEMENTS(registrars); i++) {
    void (*register_driver)(void) = (void (*)(void))dlsym(RTLD_DEFAULT, registrars[i]);
    if (register_driver)
      register_driver();
  }
  return NULL;
}

void ech_gdal_start(void) {
  static GOnce once = G_ONCE_INIT;
  g_once(&once, start, NULL);
  CPLErrorReset();
}

gboolean ech_gdal_need_driver(const char *driver, GError **error) {
  ech_gdal_start();
  if (GDALGetDriverByName(driver))
    return TRUE;
  g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
              _("The GDAL library on this computer was built without its %s driver. Save the file "
                "in another format."),
              driver);
  return FALSE;
}

char *ech_gdal_local_path(const char *path, GError **error) {
  /* An absolute path cannot be taken for a URL, a driver's prefix or inline data. */
  g_autofree char *absolute = g_canonicalize_filename(path, NULL);
  if (!g_str_has_prefix(absolute, "/vsi"))
    return g_steal_pointer(&absolute);
  g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_INVALID_FILENAME,
                      _("Only files on this computer can be used."));
  return NULL;
}

gboolean ech_gdal_fail(GError **error) {
  g_autofree char *said = g_utf8_make_valid(CPLGetLastErrorMsg(), -1);
  /* The name of the copy in memory would mean nothing to the user. */
  g_autoptr(GRegex) copy_name = g_regex_new(" ?(/vsi\\w+/)+echelon-\\d+/\\w+\\.\\w+ ?", 0, 0, NULL);
  g_autofree char *message = g_regex_replace_literal(copy_name, said, -1, 0, " ", 0, NULL);
  g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_FAILED,
                      *message ? message : _("The file is damaged, or is not what its name says."));
  return FALSE;
}
