/* The scale without the credits, as an inset has it. */
#pragma once

#include "render/scene-private.h"

/* `clearance` is kept free below it. */
void ech_scale_bar_draw_above(const EchScene *scene, EchCanvas *canvas, double clearance);
