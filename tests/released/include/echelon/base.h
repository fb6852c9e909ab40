/* Errors, progress and start-up, shared by the whole library.
 *
 * Ownership: a function named _new, _copy, _ref, _read or _dup, or one that computes a result,
 * returns something that the caller releases. A _get function lends. Arguments are borrowed unless
 * the comment says "takes". An object may be changed only until it is shared; after that it is
 * read-only and safe on any thread, and a change starts from a cheap _copy. */
#pragma once

#include <gio/gio.h>

G_BEGIN_DECLS

#define ECH_ERROR (ech_error_quark())

/* Cancelled work reports G_IO_ERROR_CANCELLED. */
typedef enum {
  ECH_ERROR_INPUT,      /* bad usage or data; the message names file, line, column and cause */
  ECH_ERROR_TOO_LARGE,  /* past a stated limit */
  ECH_ERROR_INFEASIBLE, /* no plan exists; the message says why */
  ECH_ERROR_FAILED,
} EchError;

GQuark ech_error_quark(void);

const char *ech_version(void);

/* Adopts the user's locale and finds the translations. Data files never depend on it. */
void ech_init_locale(void);

/* Watches long work. Every function that accepts one also accepts NULL. */
typedef struct {
  GCancellable *cancellable;                        /* may be NULL */
  void (*progress)(double fraction, gpointer data); /* may be NULL; called on any thread */
  gpointer data;
} EchMonitor;

/* Reports progress from 0 to 1. Returns FALSE, with an error, once the work is cancelled. */
gboolean ech_monitor_step(const EchMonitor *monitor, double fraction, GError **error);

G_END_DECLS
