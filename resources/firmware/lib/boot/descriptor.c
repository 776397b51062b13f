/* For a program that does not define its own. */
#include "app_descriptor.h"

APP_DESCRIPTOR(0xFFFE, 1);
