/* All that the window's menus, buttons and shortcuts can do. */
#pragma once

#include "app/window/window.h"

typedef enum { ECH_SECTION_FILES, ECH_SECTION_PLANNING, ECH_SECTION_WINDOW } EchActionSection;

typedef struct {
  const char *name;
  const char *keys;  /* accelerators with spaces between, or NULL */
  const char *title; /* untranslated; for the list of shortcuts */
  EchActionSection section;
  void (*run)(EchWindow *window); /* with neither function, the action flips the setting `name` */
  gboolean (*is_enabled)(EchSession *session); /* NULL for always */
  void (*run_with)(EchWindow *window, const char *argument);
  const char *argument_type;
} EchAction;

const EchAction *ech_actions_get(guint *count);
/* Adds them as "win.NAME". */
void ech_actions_install(EchWindow *window);
/* GTK can keep a closed window's actions alive, and those that follow a setting would call it. */
void ech_actions_remove(EchWindow *window);
