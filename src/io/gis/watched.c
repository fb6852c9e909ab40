#include "watched.h"

#include <cpl_vsi.h>
#include <string.h>

#define PREFIX "/vsiwatched/"
#define MEMORY_PREFIX "/vsimem/"

static GPrivate watched;

void ech_watch(GCancellable *cancellable) { g_private_set(&watched, cancellable); }

static int stat_file(void *data, const char *name, VSIStatBufL *status, int flags) {
  g_autofree char *path = g_strconcat(MEMORY_PREFIX, name, NULL);
  return VSIStatExL(path, status, flags);
}

static void *open_file(void *data, const char *name, const char *access) {
  g_autofree char *path = g_strconcat(MEMORY_PREFIX, name, NULL);
  return VSIFOpenL(path, "rb");
}

static size_t read_file(void *file, void *buffer, size_t size, size_t count) {
  return g_cancellable_is_cancelled(g_private_get(&watched)) ? 0
                                                             : VSIFReadL(buffer, size, count, file);
}

static int is_at_end(void *file) {
  return g_cancellable_is_cancelled(g_private_get(&watched)) || VSIFEofL(file);
}

static vsi_l_offset tell(void *file) { return VSIFTellL(file); }

static int seek(void *file, vsi_l_offset offset, int whence) {
  return VSIFSeekL(file, offset, whence);
}

static int close_file(void *file) { return VSIFCloseL(file); }

void ech_watched_install(void) {
  VSIFilesystemPluginCallbacksStruct *callbacks = VSIAllocFilesystemPluginCallbacksStruct();
  callbacks->stat = stat_file;
  callbacks->open = open_file;
  callbacks->read = read_file;
  callbacks->eof = is_at_end;
  callbacks->tell = tell;
  callbacks->seek = seek;
  callbacks->close = close_file;
  VSIInstallPluginHandler(PREFIX, callbacks);
  VSIFreeFilesystemPluginCallbacksStruct(callbacks);
}

char *ech_watched_path(const char *memory_path) {

  return g_strconcat(PREFIX, memory_path + strlen(MEMORY_PREFIX), NULL);
}
