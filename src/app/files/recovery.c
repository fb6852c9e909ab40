#include "app/files/recovery.h"

#include "app/background.h"
#include "app/files/autosave-slot.h"
#include "app/files/saving.h"

#include <glib/gi18n-lib.h>

#define AUTOSAVE_DELAY_MS 1500

struct _EchRecovery {
  GObject parent_instance;
  EchWindow *window;
  EchSession *session;
  EchAutosaveSlot *slot;
  EchAutosaveSlot *offered;
  EchProject *recovered; /* read from the offered slot */
  gboolean holds_work, has_warned;
  guint timer;
};

G_DEFINE_FINAL_TYPE(EchRecovery, ech_recovery, G_TYPE_OBJECT)

/* Reads, writes or erases a slot. */
typedef struct {
  EchAutosaveSlot *slot;
  EchProject *project;
  char *name, *origin;
} Transfer;

static Transfer *new_transfer(EchAutosaveSlot *slot) {
  Transfer *transfer = g_new0(Transfer, 1);
  transfer->slot = ech_autosave_slot_ref(slot);
  return transfer;
}

static void free_transfer(gpointer data) {
  g_autofree Transfer *transfer = data;
  ech_autosave_slot_unref(transfer->slot);
  g_clear_pointer(&transfer->project, ech_project_unref);
  g_free(transfer->name);
  g_free(transfer->origin);
}

static void erase_slot(gpointer data, GError **error) {
  ech_autosave_slot_erase(((Transfer *)data)->slot);
}

static void erase(EchRecovery *self, EchAutosaveSlot *slot) {
  static const EchBackgroundWork work = {erase_slot, NULL, free_transfer, .takes_turns = TRUE};
  ech_background_run(&work, self, NULL, new_transfer(slot));
}

static void forget_work(EchRecovery *self) {
  g_clear_handle_id(&self->timer, g_source_remove);
  if (self->holds_work)
    erase(self, self->slot);
  self->holds_work = FALSE;
}

static void write_slot(gpointer data, GError **error) {
  Transfer *transfer = data;
  ech_autosave_slot_write(transfer->slot, transfer->project, transfer->name, transfer->origin,
                          error);
}

static void on_written(gpointer owner, gpointer data, const GError *error) {
  EchRecovery *self = owner;
  if (error && !self->has_warned) {
    g_autofree char *message =
        g_strdup_printf(_("Your work cannot be kept safe from a crash. %s"), error->message);
    ech_session_notify(self->session, message);
  }
  self->has_warned = error != NULL;
}

static void autosave(gpointer data) {
  static const EchBackgroundWork work = {write_slot, on_written, free_transfer,
                                         .takes_turns = TRUE};
  EchRecovery *self = data;
  Transfer *transfer = new_transfer(self->slot);
  transfer->project = ech_session_edit(self->session);
  transfer->name = ech_window_dup_project_name(self->window);
  transfer->origin = g_strdup(ech_session_get_path(self->session));
  self->timer = 0;
  self->holds_work = TRUE;
  ech_background_run(&work, self, NULL, transfer);
}

static void on_changed(EchRecovery *self) {
  if (!ech_session_is_modified(self->session))
    forget_work(self);
  else if (!self->timer && !ech_session_is_previewing(self->session))
    self->timer = g_timeout_add_once(AUTOSAVE_DELAY_MS, autosave, self);
}

static void read_slot(gpointer data, GError **error) {
  Transfer *transfer = data;
  transfer->project = ech_autosave_slot_read(transfer->slot, error);
}

/* The slot becomes the window's own, so the work is on disk at every moment. */
static void show_recovered(EchWindow *window, gpointer data) {
  EchRecovery *self = data;
  g_autoptr(EchProject) project = g_steal_pointer(&self->recovered);
  const char *origin = ech_autosave_slot_get_origin(self->offered);
  ech_session_replace(self->session, project, origin);
  ech_session_mark_saved(self->session, origin, 0);
  ech_autosave_slot_unref(self->slot);
  self->slot = g_steal_pointer(&self->offered);
  self->holds_work = TRUE;
}

static void on_read(gpointer owner, gpointer data, const GError *error) {
  EchRecovery *self = owner;
  if (error) {
    g_clear_pointer(&self->offered, ech_autosave_slot_unref);
    ech_window_show_error(self->window, _("The Work Was Not Recovered"), error->message);
    return;
  }
  self->recovered = g_steal_pointer(&((Transfer *)data)->project);
  ech_after_saving_changes(self->window, show_recovered, self, NULL);
}

static void on_answer(EchRecovery *self, const char *response) {
  static const EchBackgroundWork work = {read_slot, on_read, free_transfer};
  if (g_str_equal(response, "recover")) {
    ech_background_run(&work, self, NULL, new_transfer(self->offered));
    return;
  }
  g_autoptr(EchAutosaveSlot) offered = g_steal_pointer(&self->offered);
  if (g_str_equal(response, "discard")) {
    ech_recovery_offer(self);
    erase(self, offered);
  }
}

void ech_recovery_offer(EchRecovery *self) {
  if (self->offered || !(self->offered = ech_autosave_slot_claim()))
    return;
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(
      adw_message_dialog_new(GTK_WINDOW(self->window), _("Recover Unsaved Work?"), NULL));
  adw_message_dialog_format_body(dialog,
                                 _("Echelon stopped before the changes to “%s” were saved."),
                                 ech_autosave_slot_get_name(self->offered));
  adw_message_dialog_add_responses(dialog, "close", _("_Later"), "discard", _("_Discard"),
                                   "recover", _("_Recover"), NULL);
  adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_response_appearance(dialog, "recover", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response(dialog, "recover");
  ech_follow(dialog, "response", on_answer, self);
  gtk_window_present(GTK_WINDOW(dialog));
}

EchRecovery *ech_recovery_new(EchWindow *window) {
  EchRecovery *self = g_object_new(ECH_TYPE_RECOVERY, NULL);
  self->window = window;
  self->session = ech_window_get_session(window);
  ech_follow(self->session, "changed", on_changed, self);
  ech_follow(self->session, "saved", on_changed, self);
  return self;
}

void ech_recovery_close(EchRecovery *self) {
  g_signal_handlers_disconnect_by_data(self->session, self);
  forget_work(self);
}

static void ech_recovery_finalize(GObject *object) {
  EchRecovery *self = ECH_RECOVERY(object);
  g_clear_handle_id(&self->timer, g_source_remove);
  ech_autosave_slot_unref(self->slot);
  g_clear_pointer(&self->offered, ech_autosave_slot_unref);
  g_clear_pointer(&self->recovered, ech_project_unref);
  G_OBJECT_CLASS(ech_recovery_parent_class)->finalize(object);
}

static void ech_recovery_class_init(EchRecoveryClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = ech_recovery_finalize;
}

static void ech_recovery_init(EchRecovery *self) { self->slot = ech_autosave_slot_new(); }
