// SPDX-License-Identifier: GPL-2.0
/*
 * Device links for a panel on the AUX bus.
 *
 * An older bus gives its devices no firmware node, so the driver core does not link them to their
 * suppliers. A regulator or GPIO chip could then be unbound under a panel that uses it.
 */

static bool names_supplier(const char *property)
{
	const char *suffix = strrchr(property, '-') ?: "";

	return !strcmp(property, "backlight") || !strcmp(suffix, "-supply") ||
	       !strcmp(suffix, "-gpios") || !strcmp(suffix, "-gpio");
}

static bool is_within(const struct device *dev, const struct device *ancestor)
{
	while (dev && dev != ancestor)
		dev = dev->parent;
	return dev;
}

/* Links @dev to the nearest device at or above @node that has a driver. Puts @node. */
static void link_to_provider(struct device *dev, struct device_node *node)
{
	for (; node; node = of_get_next_parent(node)) {
		struct device *provider = backport_get_dev_from_fwnode(of_fwnode_handle(node));
		bool bound = provider && READ_ONCE(provider->links.status) == DL_DEV_DRIVER_BOUND;

		/* The panel goes with its controller anyway. Without a link, it merely lacks this guard. */
		if (bound && !is_within(dev, provider))
			device_link_add(dev, provider, DL_FLAG_AUTOREMOVE_CONSUMER);
		put_device(provider);
		if (bound)
			break;
	}
	of_node_put(node);
}

/* Has @dev, which is being probed, unbound before any of its suppliers. */
static void link_to_suppliers(struct device *dev)
{
	struct property *property;

	if (dev->fwnode || !dev->of_node)
		return;

	for_each_property_of_node(dev->of_node, property) {
		if (names_supplier(property->name))
			link_to_provider(dev, of_parse_phandle(dev->of_node, property->name, 0));
	}
}
