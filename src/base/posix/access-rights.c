#include "base/posix/access-rights.h"

#include <errno.h>
#include <linux/limits.h>
#include <linux/posix_acl.h>
#include <linux/posix_acl_xattr.h>
#include <string.h>
#include <sys/xattr.h>
#include <unistd.h>

#define ACL_NAME "system.posix_acl_access"
#define OWNER_BITS(mode) (((mode) >> 6) & 7)
#define GROUP_BITS(mode) (((mode) >> 3) & 7)
#define OTHER_BITS(mode) ((mode)&7)

typedef struct posix_acl_xattr_entry Entry;
typedef struct posix_acl_xattr_header Header;

/* NULL if the file has no such attribute. */
static GBytes *
read_attribute(const char *path, const char *name)
{
    g_autofree char *value = g_malloc(XATTR_SIZE_MAX);
    const ssize_t size = getxattr(path, name, value, XATTR_SIZE_MAX);

    return size >= 0 ? g_bytes_new(value, size) : NULL;
}

static gboolean
write_attribute(int fd, const char *name, GBytes *value)
{
    return fsetxattr(fd, name, g_bytes_get_data(value, NULL), g_bytes_get_size(value), 0) == 0;
}

/* The access control lists of NFS 4 and SMB are among the "system" ones. */
static void
copy_attribute(int fd, const char *path, const char *name, gboolean system)
{
    /* These vouch for the old contents. */
    static const char *const left_out[] = {ACL_NAME, "security.capability", "security.ima",
                                           "security.evm", NULL};

    if (g_strv_contains(left_out, name) || g_str_has_prefix(name, "system.") != system)
        return;

    g_autoptr(GBytes) value = read_attribute(path, name);

    if (value == NULL || !write_attribute(fd, name, value))
        g_debug("The attribute %s was not kept: %s", name, g_strerror(errno));
}

static void
copy_attributes(int fd, const char *path, gboolean system)
{
    char *names = g_malloc(XATTR_LIST_MAX);
    const ssize_t size = listxattr(path, names, XATTR_LIST_MAX);

    for (ssize_t at = 0; at < size; at += (ssize_t)strlen(names + at) + 1)
        copy_attribute(fd, path, names + at, system);
    g_free(names);
}

static void
put_entry(GArray *entries, guint16 tag, guint32 id, guint16 rights)
{
    const Entry entry = {GUINT16_TO_LE(tag), GUINT16_TO_LE(rights), GUINT32_TO_LE(id)};
    guint at = 0;

    /* The kernel wants them in the order of their tags. */
    for (; at < entries->len; at++) {
        const Entry *other = &g_array_index(entries, Entry, at);

        if (other->e_tag == entry.e_tag && other->e_id == entry.e_id) {
            g_array_remove_index(entries, at);
            break;
        }
        if (GUINT16_FROM_LE(other->e_tag) > tag ||
            (other->e_tag == entry.e_tag && GUINT32_FROM_LE(other->e_id) > id))
            break;
    }
    g_array_insert_val(entries, at, entry);
}

/* The list that gives everyone the rights that they had, on a file of another owner or group. `acl`
 * may be NULL. Where there is one, the group's bits of the mode are its mask. */
static GBytes *
adapt_acl(GBytes *acl, const GStatBuf *old, const GStatBuf *now)
{
    g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(Entry));
    const Header header = {GUINT32_TO_LE(POSIX_ACL_XATTR_VERSION)};
    const guint32 nobody = (guint32)ACL_UNDEFINED_ID;
    const guint16 mask = GROUP_BITS(old->st_mode);
    guint16 group = mask;

    for (gsize at = sizeof header; acl != NULL && at + sizeof(Entry) <= g_bytes_get_size(acl);
         at += sizeof(Entry)) {
        const Entry *entry = g_bytes_get_region(acl, sizeof(Entry), at, 1);
        const guint16 tag = GUINT16_FROM_LE(entry->e_tag);
        const guint16 rights = GUINT16_FROM_LE(entry->e_perm) & mask;

        if (tag == ACL_GROUP_OBJ)
            group = rights;
        else if (tag == ACL_USER || tag == ACL_GROUP)
            put_entry(entries, tag, GUINT32_FROM_LE(entry->e_id), rights);
    }
    if (now->st_uid != old->st_uid)
        put_entry(entries, ACL_USER, old->st_uid, OWNER_BITS(old->st_mode));
    if (now->st_gid != old->st_gid) {
        put_entry(entries, ACL_GROUP, old->st_gid, group);
        group = OTHER_BITS(old->st_mode);
    }
    put_entry(entries, ACL_USER_OBJ, nobody, OWNER_BITS(old->st_mode));
    put_entry(entries, ACL_GROUP_OBJ, nobody, group);
    put_entry(entries, ACL_MASK, nobody, mask | group | OWNER_BITS(old->st_mode));
    put_entry(entries, ACL_OTHER, nobody, OTHER_BITS(old->st_mode));

    GByteArray *bytes = g_byte_array_new();

    g_byte_array_append(bytes, (const guint8 *)&header, sizeof header);
    g_byte_array_append(bytes, (const guint8 *)entries->data, entries->len * sizeof(Entry));
    return g_byte_array_free_to_bytes(bytes);
}

/* Only root can give a file away, but a member of its group can keep the group. Neither works on
 * every file system, and neither is worth failing a save. */
static void
copy_owner(int fd, const GStatBuf *old, GStatBuf *now)
{
    if (fchown(fd, old->st_uid, old->st_gid) != 0 && fchown(fd, (uid_t)-1, old->st_gid) != 0)
        g_debug("The file's group was not kept: %s", g_strerror(errno));
    if (fstat(fd, now) != 0)
        *now = *old;
}

gboolean
mln_fd_copy_access_rights(int fd, const char *path, const GStatBuf *status)
{
    g_autoptr(GBytes) acl = read_attribute(path, ACL_NAME);
    mode_t mode = status->st_mode & ACCESSPERMS;
    GStatBuf now;

    copy_attributes(fd, path, FALSE);
    copy_owner(fd, status, &now);
    /* The new file may have inherited a list from its folder. */
    fremovexattr(fd, ACL_NAME);
    /* The group's rights are not for another group. */
    if (now.st_gid != status->st_gid)
        mode = (mode & ~S_IRWXG) | OTHER_BITS(mode) << 3;
    if (fchmod(fd, mode) != 0)
        g_debug("The file's permissions were not kept: %s", g_strerror(errno));
    copy_attributes(fd, path, TRUE);

    /* Without a list, a former owner shares the file through the group, or with everyone. */
    const gboolean moves_rights = acl != NULL
                                      ? now.st_uid != status->st_uid || now.st_gid != status->st_gid
                                      : mode != (status->st_mode & ACCESSPERMS);
    g_autoptr(GBytes) adapted = moves_rights ? adapt_acl(acl, status, &now) : NULL;

    if (adapted != NULL)
        return write_attribute(fd, ACL_NAME, adapted) || acl == NULL;
    return acl == NULL || write_attribute(fd, ACL_NAME, acl);
}
