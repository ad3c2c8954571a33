// SPDX-License-Identifier: GPL-2.0
/* Finding a node's device and its supplies, and choosing a platform device's driver. */

struct device *backport_get_dev_from_fwnode(struct fwnode_handle *node)
{
#ifdef HAS_GET_DEV_FROM_FWNODE
	return get_dev_from_fwnode(node);
#else
	return get_device(READ_ONCE(node->dev));
#endif
}

#ifndef HAS_OF_REGULATOR_GET
static void release_device(void *dev)
{
	put_device(dev);
}

/*
 * A supply can only be asked for through a device, so this asks through that of @node. A regulator
 * that is one of several in a chip has none, and its input stays unknown.
 *
 * The handle points to that device, which is therefore held for as long as @consumer is bound.
 */
static struct regulator *get_supply_of_node(struct device *consumer, struct device_node *node,
					    const char *name)
{
	struct device *dev = node ? backport_get_dev_from_fwnode(of_fwnode_handle(node)) : NULL;
	int err = dev ? devm_add_action_or_reset(consumer, release_device, dev) : -ENODEV;

	return err ? ERR_PTR(err) : regulator_get_optional(dev, name);
}

#define of_regulator_get_optional get_supply_of_node
#endif

#ifdef HAS_PLATFORM_OVERRIDE
/* Returns -1 if the device has no override, and else whether that names @driver. */
static int match_platform_override(struct device *dev, const struct device_driver *driver)
{
	const char *name;

	if (!dev_is_platform(dev))
		return -1;

	guard(device)(dev);
	name = to_platform_device(dev)->driver_override;
	return name ? !strcmp(name, driver->name) : -1;
}

#define device_match_driver_override match_platform_override
#endif

int backport_device_set_driver_override(struct device *dev, const char *name, size_t length)
{
#ifdef HAS_PLATFORM_OVERRIDE
	if (!dev_is_platform(dev))
		return -EINVAL;
	return driver_set_override(dev, &to_platform_device(dev)->driver_override, name, length);
#else
	return __device_set_driver_override(dev, name, length);
#endif
}
