/* Moved: include the header below. */
#pragma once

#include "app/resources.h"
