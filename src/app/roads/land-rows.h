/* The speeds of the classes of land, as rows of the travel panel. */
#pragma once

#include "app/roads/cost-updater.h"

#include <adwaita.h>

/* Makes the expander's rows follow the updater's land; edits there go back to it. */
void ech_land_rows_show(AdwExpanderRow *expander, EchCostUpdater *updater);
