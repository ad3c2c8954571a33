// SPDX-License-Identifier: GPL-2.0
/* Builds if a supply can be looked up in any node. */

#include <linux/regulator/consumer.h>

typeof(of_regulator_get_optional) *probe;
