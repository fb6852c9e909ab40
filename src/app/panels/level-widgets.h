/* Moved: include the header below. */
#pragma once

#include "app/widgets/level-widgets.h"
