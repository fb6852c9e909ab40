/* Keeps a copy of a window's unsaved work, and brings back what a crash has left. */
#pragma once

#include "app/window/window.h"

#define ECH_TYPE_RECOVERY (ech_recovery_get_type())
G_DECLARE_FINAL_TYPE(EchRecovery, ech_recovery, ECH, RECOVERY, GObject)

/* The window must outlive it. */
EchRecovery *ech_recovery_new(EchWindow *window);
void ech_recovery_offer(EchRecovery *self);
/* Erases the copy, as the window closes. */
void ech_recovery_close(EchRecovery *self);
