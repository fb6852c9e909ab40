/* Small plans and pixel checks for the drawing tests. */
#pragma once

#include "render/scene.h"
#include "support/support.h"

#include <echelon/project.h>

/* Four towns at 60° north, where Mercator stretches twofold. With the plan below, Alder is covered,
 * Birch lacks the basic service, Cedar the advanced one and Dogwood both. */
enum { ALDER, BIRCH, CEDAR, DOGWOOD };
EchProblem *fixture_towns(void);
/* A hospital at Alder and a clinic at Cedar. */
EchPlan *fixture_town_plan(void);

/* A sample with a plan that takes no search: a few facilities on each level, or the best roster. */
EchProject *fixture_sample(const char *id);

cairo_surface_t *fixture_draw(EchScene *scene, const EchView *view, EchLayers layers);
guint32 fixture_pixel(cairo_surface_t *image, EchPoint at);
/* The pixels that are not clear within `reach` of a point, each way. */
guint fixture_count_ink(cairo_surface_t *image, EchPoint at, int reach);
gboolean fixture_images_equal(cairo_surface_t *a, cairo_surface_t *b);
