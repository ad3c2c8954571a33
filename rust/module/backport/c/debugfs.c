// SPDX-License-Identifier: GPL-2.0
/*
 * debugfs files with short operations and a second pointer, made of ordinary ones.
 *
 * Closing an ordinary file reads its operations, so an open one pins the module.
 */

#ifndef HAS_DEBUGFS_AUX

/* The private data of a file's inode. It is freed once the file's folder has been removed. */
struct short_file {
	struct list_head link;
	const struct dentry *folder;
	const struct debugfs_short_fops *fops;
	void *data;
	void *aux;
};

static LIST_HEAD(short_files);
static DEFINE_MUTEX(short_files_lock);

/* Only for a file's operations, during which debugfs holds off the removal. */
static const struct short_file *short_file_of(const struct file *file)
{
	return file_inode(file)->i_private;
}

static int short_file_open(struct inode *inode, struct file *file)
{
	file->private_data = short_file_of(file)->data;
	return 0;
}

static ssize_t short_file_read(struct file *file, char __user *to, size_t count, loff_t *position)
{
	return short_file_of(file)->fops->read(file, to, count, position);
}

static ssize_t short_file_write(struct file *file, const char __user *from, size_t count,
				loff_t *position)
{
	return short_file_of(file)->fops->write(file, from, count, position);
}

static const struct file_operations short_file_operations = {
	.owner = THIS_MODULE,
	.open = short_file_open,
	.read = short_file_read,
	.write = short_file_write,
};

/* @fops has both read and write. */
static void create_short_file(const char *name, umode_t mode, struct dentry *folder, void *data,
			      void *aux, const struct debugfs_short_fops *fops)
{
	struct short_file *file;

	if (IS_ERR_OR_NULL(folder))
		return;

	file = kmalloc(sizeof(*file), GFP_KERNEL);
	if (!file)
		return;

	*file = (struct short_file){ .folder = folder, .fops = fops, .data = data, .aux = aux };
	scoped_guard(mutex, &short_files_lock)
		list_add(&file->link, &short_files);
	debugfs_create_file(name, mode, folder, file, &short_file_operations);
}

static void remove_short_files(struct dentry *folder)
{
	struct short_file *file, *next;
	LIST_HEAD(removed);

	/* They are picked out first, as another folder may get this one's address afterwards. */
	scoped_guard(mutex, &short_files_lock) {
		list_for_each_entry_safe(file, next, &short_files, link) {
			if (file->folder == folder)
				list_move(&file->link, &removed);
		}
	}

	debugfs_remove(folder);
	list_for_each_entry_safe(file, next, &removed, link)
		kfree(file);
}

#define debugfs_create_file_aux create_short_file
#define debugfs_get_aux(file) (short_file_of(file)->aux)
#define debugfs_remove remove_short_files

#endif
