#include "app/files/autosave-slot.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>

struct EchAutosaveSlot {
  char *folder;
  int lock;
  char *name, *origin;
};

static char *dup_root(void) {
  return g_build_filename(g_get_user_state_dir(), "echelon", "recovery", NULL);
}

static char *dup_project_path(const char *folder) {
  return g_build_filename(folder, "project.echelon", NULL);
}

static char *dup_note_path(const char *folder) { return g_build_filename(folder, "note", NULL); }

static EchAutosaveSlot *new_slot(const char *id) {
  g_autofree char *root = dup_root();
  EchAutosaveSlot *slot = g_atomic_rc_box_new0(EchAutosaveSlot);
  slot->folder = g_build_filename(root, id, NULL);
  slot->lock = -1;
  return slot;
}

EchAutosaveSlot *ech_autosave_slot_new(void) {
  g_autofree char *id = g_uuid_string_random();
  return new_slot(id);
}

static void unlock(EchAutosaveSlot *slot) {
  if (slot->lock >= 0)
    close(slot->lock);
  slot->lock = -1;
}

static gboolean lock(EchAutosaveSlot *slot) {
  slot->lock = open(slot->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (slot->lock >= 0 && flock(slot->lock, LOCK_EX | LOCK_NB) != 0)
    unlock(slot);
  return slot->lock >= 0;
}

static void clear_slot(gpointer data) {
  EchAutosaveSlot *slot = data;
  unlock(slot);
  g_free(slot->folder);
  g_free(slot->name);
  g_free(slot->origin);
}

EchAutosaveSlot *ech_autosave_slot_ref(EchAutosaveSlot *slot) {
  return g_atomic_rc_box_acquire(slot);
}

void ech_autosave_slot_unref(EchAutosaveSlot *slot) {
  g_atomic_rc_box_release_full(slot, clear_slot);
}

/* The note is the name, a NUL, and the origin. */
static void read_note(EchAutosaveSlot *slot) {
  g_autofree char *path = dup_note_path(slot->folder);
  g_autofree char *note = NULL;
  gsize length = 0;
  g_file_get_contents(path, &note, &length, NULL);
  slot->name = g_utf8_make_valid(note ? note : "", -1);
  if (note && strlen(note) + 1 < length)
    slot->origin = g_strdup(note + strlen(note) + 1);
}

EchAutosaveSlot *ech_autosave_slot_claim(void) {
  g_autofree char *root = dup_root();
  g_autoptr(GDir) slots = g_dir_open(root, 0, NULL);
  EchAutosaveSlot *latest = NULL;
  time_t latest_time = 0;
  for (const char *id = NULL; slots && (id = g_dir_read_name(slots));) {
    g_autoptr(EchAutosaveSlot) slot = new_slot(id);
    g_autofree char *path = dup_project_path(slot->folder);
    GStatBuf status;
    /* A folder with no project yet may be about to be locked by its maker. */
    if (g_stat(path, &status) != 0 || (latest && status.st_mtime <= latest_time) || !lock(slot))
      continue;
    g_clear_pointer(&latest, ech_autosave_slot_unref);
    latest = g_steal_pointer(&slot);
    latest_time = status.st_mtime;
  }
  if (latest)
    read_note(latest);
  return latest;
}

const char *ech_autosave_slot_get_name(const EchAutosaveSlot *slot) { return slot->name; }

const char *ech_autosave_slot_get_origin(const EchAutosaveSlot *slot) { return slot->origin; }

EchProject *ech_autosave_slot_read(const EchAutosaveSlot *slot, GError **error) {
  g_autofree char *path = dup_project_path(slot->folder);
  return ech_project_read(path, error);
}

gboolean ech_autosave_slot_write(EchAutosaveSlot *slot, const EchProject *project, const char *name,
                                 const char *origin, GError **error) {
  if (g_mkdir_with_parents(slot->folder, 0700) != 0 || (slot->lock < 0 && !lock(slot))) {
    g_set_error(error, ECH_ERROR, ECH_ERROR_FAILED, "%s: %s", slot->folder, g_strerror(errno));
    return FALSE;
  }
  g_autoptr(GString) note = g_string_new(name);
  g_string_append(g_string_append_c(note, '\0'), origin ? origin : "");
  g_autofree char *note_path = dup_note_path(slot->folder);
  g_autofree char *project_path = dup_project_path(slot->folder);
  return g_file_set_contents(note_path, note->str, (gssize)note->len, error) &&
         ech_project_write(project, project_path, error);
}

void ech_autosave_slot_erase(EchAutosaveSlot *slot) {
  g_autoptr(GDir) files = g_dir_open(slot->folder, 0, NULL);
  for (const char *name = NULL; files && (name = g_dir_read_name(files));) {
    g_autofree char *path = g_build_filename(slot->folder, name, NULL);
    g_unlink(path);
  }
  g_rmdir(slot->folder);
  unlock(slot);
}
