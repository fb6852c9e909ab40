/* A whole map on a page or in a picture: its main body, and far islands in frames of their own. */
#pragma once

#include "render/insets/far-groups.h"
#include "render/scene.h"

typedef struct {
  EchView view;
  guint n_insets;
  EchRect frames[ECH_MAX_FAR_GROUPS]; /* in the main view's pixels */
  EchView inset_views[ECH_MAX_FAR_GROUPS];
} EchMapLayout;

/* Has insets only where they let the main body be drawn much larger. */
EchMapLayout ech_map_layout_fit(EchScene *scene, double width, double height);
void ech_map_layout_draw(const EchMapLayout *layout, EchScene *scene, cairo_t *cr);

/* For a screen, which has no insets: narrows a view of all the places to their main body, if that
 * is then drawn much larger. Returns whether it did. */
gboolean ech_map_narrow_to_body(EchScene *scene, EchView *view);
