#include "base/temporary.h"

#include "base/errors.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>

/* A writer that is still running can add a file to a folder that was just emptied. */
#define MAX_REMOVALS 100

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static GSList *folders;

static sem_t signalled;
static atomic_int received;

char *ech_temporary_folder_new_in(const char *parent) {
  g_autofree char *absolute = g_canonicalize_filename(parent, NULL);
  char *folder = g_build_filename(absolute, ".echelon-XXXXXX", NULL);
  pthread_mutex_lock(&lock);
  gboolean made = g_mkdtemp(folder) != NULL;
  int cause = errno;
  if (made)
    folders = g_slist_prepend(folders, folder);
  else
    g_clear_pointer(&folder, g_free);
  pthread_mutex_unlock(&lock);
  errno = cause;
  return folder;
}

char *ech_temporary_folder_new(GError **error) {
  const char *parent = g_get_tmp_dir();
  char *folder = ech_temporary_folder_new_in(parent);
  if (!folder) {
    const char *cause = g_strerror(errno);
    g_autofree char *name = g_filename_display_name(parent);
    g_set_error(error, ECH_ERROR, ECH_ERROR_FAILED,
                _("The temporary folder %s cannot be used: %s. Set TMPDIR to another."), name,
                cause);
  }
  return folder;
}

static void remove_files(const char *folder) {
  g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
  for (const char *name; entries && (name = g_dir_read_name(entries));) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_remove(path);
  }
}

static void remove_folder(const char *folder) {
  for (guint i = 0; i < MAX_REMOVALS; i++) {
    remove_files(folder);
    if (g_rmdir(folder) == 0 || errno != ENOTEMPTY)
      return;
  }
}

void ech_temporary_folder_remove(char *folder) {
  pthread_mutex_lock(&lock);
  remove_folder(folder);
  folders = g_slist_remove(folders, folder);
  pthread_mutex_unlock(&lock);
  g_free(folder);
}

void ech_abandon_temporary_folders(void) {
  pthread_mutex_lock(&lock);
  for (const GSList *link = folders; link; link = link->next)
    remove_folder(link->data);
}

/* Little is safe in a handler, so it only wakes a thread. Blocking the signal for sigwait() would
 * block it in child processes too. */
static void note_signal(int number) {
  received = number;
  sem_post(&signalled);
}

static void *await_signal(void *unused) {
  while (sem_wait(&signalled) != 0)
    continue;
  ech_abandon_temporary_folders();
  signal(received, SIG_DFL);
  raise(received);
  return NULL;
}

static gboolean start_waiting(void) {
  pthread_t waiter;
  return sem_init(&signalled, 0, 0) == 0 &&
         pthread_create(&waiter, NULL, await_signal, NULL) == 0 && pthread_detach(waiter) == 0;
}

void ech_clean_up_on_signal(int number) {
  static gboolean waiting;
  struct sigaction before;
  waiting = waiting || start_waiting();
  if (waiting && sigaction(number, NULL, &before) == 0 && before.sa_handler != SIG_IGN)
    sigaction(number, &(struct sigaction){.sa_handler = note_signal, .sa_flags = SA_RESTART}, NULL);
}
