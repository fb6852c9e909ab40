/* Where the templates and menus of ui/ are found in the program. */
#pragma once

#define ECH_UI_PATH "/org/echelon/Echelon/"
