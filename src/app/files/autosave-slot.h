/* A folder for one window's unsaved work. The window locks it, so one that can be locked has been
 * left behind by a crash, however many copies of the program are running. */
#pragma once

#include <echelon/project.h>

typedef struct EchAutosaveSlot EchAutosaveSlot;

/* Touches the disk only when first written. */
EchAutosaveSlot *ech_autosave_slot_new(void);
/* Locks and returns the latest slot that was left behind, or NULL. */
EchAutosaveSlot *ech_autosave_slot_claim(void);
EchAutosaveSlot *ech_autosave_slot_ref(EchAutosaveSlot *slot);
/* The last reference gives up the lock and leaves the files. */
void ech_autosave_slot_unref(EchAutosaveSlot *slot);

/* Of a claimed slot. The origin is NULL for a project that was never saved. */
const char *ech_autosave_slot_get_name(const EchAutosaveSlot *slot);
const char *ech_autosave_slot_get_origin(const EchAutosaveSlot *slot);

/* On any thread, but on one at a time. */
EchProject *ech_autosave_slot_read(const EchAutosaveSlot *slot, GError **error);
gboolean ech_autosave_slot_write(EchAutosaveSlot *slot, const EchProject *project, const char *name,
                                 const char *origin, GError **error);
void ech_autosave_slot_erase(EchAutosaveSlot *slot);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchAutosaveSlot, ech_autosave_slot_unref)
