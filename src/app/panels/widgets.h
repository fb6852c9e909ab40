/* Moved: include the header below. */
#pragma once

#include "app/widgets/widgets.h"
