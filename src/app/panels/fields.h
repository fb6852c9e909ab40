/* Moved: include the header below. */
#pragma once

#include "app/widgets/fields.h"
