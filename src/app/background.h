/* Work on another thread, so that the window never stalls. */
#pragma once

#include <gio/gio.h>

typedef struct {
  /* On a worker thread. */
  void (*work)(gpointer data, GError **error);
  /* On the main thread, unless the owner has gone or the work was cancelled. May be NULL. */
  void (*done)(gpointer owner, gpointer data, const GError *error);
  /* On the main thread, always. */
  GDestroyNotify release;
  /* Waits for the same owner's earlier work that also takes turns. */
  gboolean takes_turns;
} EchBackgroundWork;

/* `work` must outlive the call, and the owner is held weakly. The cancellable may be NULL. */
void ech_background_run(const EchBackgroundWork *work, gpointer owner, GCancellable *cancellable,
                        gpointer data);

/* Whether any such work is still to finish. */
gboolean ech_background_is_busy(void);
