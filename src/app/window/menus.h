/* Moved: include the header below. */
#pragma once

#include "app/widgets/menus.h"
