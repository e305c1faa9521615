/* What a write leaves alone, what it keeps, and whom it waits for. */
#include "base/atomic-file.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/wait.h>
#include <sys/xattr.h>
#include <unistd.h>
#include <utime.h>

#define SITE "{\"format\": 1, \"connections\": [{\"address\": \"192.0.2.1\"}]}"
#define REPORT_HEAD                                                                                \
    "name,address,id,profile,wall,position,state,model,serial,firmware,hours,site,report-date"
#define NO_KIND (-1)
#define ANY_KIND (-2)
#define ACL_NAME "system.posix_acl_access"
#define OWNER_ID 60001
#define GUEST_ID 60002

/* Linux's own layout: a version, then a tag, rights and an ID for each entry. */
#define ACL_HEAD "\2\0\0\0"
#define ACL_OWNER_WRITES "\1\0\6\0\xFF\xFF\xFF\xFF"
#define ACL_GUEST_WRITES "\2\0\6\0\x62\xEA\0\0"
#define ACL_GROUP_READS "\4\0\4\0\xFF\xFF\xFF\xFF"
#define ACL_TAIL "\x10\0\6\0\xFF\xFF\xFF\xFF\x20\0\0\0\xFF\xFF\xFF\xFF"
static const char acl[] = ACL_HEAD ACL_OWNER_WRITES ACL_GUEST_WRITES ACL_GROUP_READS ACL_TAIL;

static void
run_in_scratch(gconstpointer test)
{
    g_autofree char *folder = g_dir_make_tmp("mullion-XXXXXX", NULL);
    const char *name = NULL;

    g_assert_no_errno(g_chdir(folder));
    ((GTestFunc)test)();

    g_autoptr(GDir) dir = g_dir_open(".", 0, NULL);

    while ((name = g_dir_read_name(dir)) != NULL)
        g_assert_no_errno(g_unlink(name));
    g_assert_no_errno(g_chdir("/"));
    g_assert_no_errno(g_rmdir(folder));
}

static void
put(const char *path, const char *text)
{
    g_unlink(path);
    g_assert_true(g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_NONE, 0640, NULL));
}

static void
save_site(void)
{
    g_autoptr(GError) error = NULL;

    mln_file_write("f", MLN_FILE_SITE, SITE, strlen(SITE), &error);
    g_assert_no_error(error);
}

static guint
count_files(void)
{
    g_autoptr(GDir) dir = g_dir_open(".", 0, NULL);
    guint count = 0;

    while (g_dir_read_name(dir) != NULL)
        count++;
    return count;
}

static void
test_kinds(void)
{
    static const struct {
        int kind;
        const char *text;
    } files[] = {
        {ANY_KIND, ""},
        {ANY_KIND, "\xEF\xBB\xBF\r\n"},
        {MLN_FILE_SITE, SITE},
        {MLN_FILE_BACKUP, "{\"format\": 1, \"kind\": \"backup\", \"displays\": []}"},
        {MLN_FILE_RECORDING, "{\"kind\": \"recording\", \"format\": 1}"},
        {MLN_FILE_REPORT_HTML, "<!DOCTYPE html>\n<meta name=\"generator\" content=\"Mullion 2\">"},
        {MLN_FILE_REPORT_HTML,
         "<!DOCTYPE html>\n<style>\n:root { --ink: #1c2430; --soft: #5b6675; --rule: #d5dae1; }"},
        {MLN_FILE_REPORT_CSV, "\xEF\xBB\xBF" REPORT_HEAD ",power,schedule-1-on\r\nA,h\r\n"},
        {MLN_FILE_DISPLAY_LIST, "\xEF\xBB\xBFname,address,id,notes\r\nA,h,1,\"a,b\nc\"\r\n"},
        {MLN_FILE_DISPLAY_LIST, "\"name\";\"address\"\nA, east;h;\n"},
        {MLN_FILE_TRAFFIC_LOG, "09:30:00.125 h:5000 > 05 01 00 19 1D  get power\n"},
        {NO_KIND, "09:30:00.125 h:5000 > 05 01 00 19 1D\nHere it fails.\n"},
        {NO_KIND, "{\"format\": 2, \"connections\": []}"},
        {NO_KIND, "{\"format\": 1, \"connections\": [{\"serial\": true}]}"},
        {NO_KIND, "{\"format\": 1, \"connections\": ["},
        {NO_KIND, "{\"format\": 1, \"name\": \"acme\", \"commands\": []}"},
        {NO_KIND, "<!DOCTYPE html>\n<p>About Mullion</p>"},
        {NO_KIND, "name,address,Room\nA,h,2.14\n"},
        {NO_KIND, "name,address\nA,h,ask the caretaker\n"},
        {NO_KIND, "Device schedule\nname,address\n"},
        {NO_KIND, REPORT_HEAD ",Checked by\r\n"},
        {NO_KIND, "PK\3\4"},
        {NO_KIND, "\x89PNG\r\n\x1A\n"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(files); i++) {
        for (int kind = 0; kind <= MLN_FILE_TEST_PICTURE; kind++) {
            const gboolean replaceable = files[i].kind == kind || files[i].kind == ANY_KIND;
            g_autoptr(GError) error = NULL;
            g_autofree char *after = NULL;

            put("f", files[i].text);
            g_assert_cmpint(mln_file_check_writable("f", kind, NULL), ==, replaceable);
            g_assert_cmpint(mln_file_write("f", kind, "new", 3, &error), ==, replaceable);
            g_assert_true(g_file_get_contents("f", &after, NULL, NULL));
            g_assert_cmpstr(after, ==, replaceable ? "new" : files[i].text);
            if (!replaceable && files[i].kind == MLN_FILE_SITE)
                g_assert_true(g_str_has_prefix(error->message, "f: This file is a site."));
            g_assert_cmpuint(count_files(), ==, 1);
        }
    }
}

static gboolean
is_locked(const char *path)
{
    const int fd = open(path, O_RDONLY);

    g_assert_cmpint(fd, >=, 0);

    const gboolean locked = flock(fd, LOCK_EX | LOCK_NB) != 0;

    close(fd);
    return locked;
}

static void
test_both_locks_are_held(void)
{
    GStatBuf status;

    const mode_t mask = umask(0077);
    MlnFileLock *lock = mln_file_lock("f", NULL);

    umask(mask);
    g_assert_true(is_locked(".") && is_locked(".mullion-lock"));
    g_assert_no_errno(g_stat(".mullion-lock", &status));
    g_assert_cmpint(status.st_mode & 0777, ==, 0666);
    mln_file_unlock(lock);
    g_assert_false(is_locked("."));
    g_assert_cmpuint(count_files(), ==, 0);
}

static gpointer
save_in_thread(gpointer data)
{
    save_site();
    return NULL;
}

/* From another computer, the lock file is all that shows. That one hands over to a third. */
static void
test_waits_for_another_computer(void)
{
    const int first = open(".mullion-lock", O_RDWR | O_CREAT, 0666);
    const int second = open("next", O_RDWR | O_CREAT, 0666);

    g_assert_no_errno(flock(first, LOCK_EX));
    g_assert_no_errno(flock(second, LOCK_EX));

    GThread *saver = g_thread_new("saver", save_in_thread, NULL);

    while (!is_locked("."))
        g_thread_yield();
    g_assert_no_errno(g_rename("next", ".mullion-lock"));
    close(first);
    /* Nothing is waited for: this is the saver's chance to go wrong. */
    g_usleep(50 * G_TIME_SPAN_MILLISECOND);
    g_assert_false(g_file_test("f", G_FILE_TEST_EXISTS));
    close(second);
    g_thread_join(saver);
    g_assert_true(g_file_test("f", G_FILE_TEST_EXISTS));
    g_assert_cmpuint(count_files(), ==, 1);
}

static void
test_drafts_of_others(void)
{
    static const char *const names[] = {".mullion-draft", ".mullion-draft-0123abcd-77-aB3dE9",
                                        ".mullion-draft notes.txt"};

    for (gsize i = 0; i < G_N_ELEMENTS(names); i++)
        put(names[i], "half a site");
    save_site();
    g_assert_cmpuint(count_files(), ==, 4);
    for (gsize i = 0; i < G_N_ELEMENTS(names); i++)
        g_assert_no_errno(g_utime(names[i], &(struct utimbuf){1, 1}));
    save_site();
    g_assert_cmpuint(count_files(), ==, 2);
    g_assert_true(g_file_test(names[2], G_FILE_TEST_EXISTS));
}

static gboolean
set_acl(const char *path, const char *name)
{
    if (setxattr(path, name, acl, sizeof acl - 1, 0) == 0)
        return TRUE;
    g_test_skip("The file system has no access control lists.");
    return FALSE;
}

static void
test_access_rights(void)
{
    char value[sizeof acl];
    GStatBuf status;

    put("f", SITE);
    if (!set_acl("f", ACL_NAME))
        return;

    const gboolean has_label = setxattr("f", "user.label", "red", 3, 0) == 0;

    save_site();
    g_assert_cmpint(getxattr("f", ACL_NAME, value, sizeof value), ==, sizeof acl - 1);
    g_assert_cmpmem(value, sizeof acl - 1, acl, sizeof acl - 1);
    g_assert_cmpint(getxattr("f", "user.label", value, sizeof value), ==, has_label ? 3 : -1);

    /* Nor does a file gain the list that its folder gives to new ones. */
    g_assert_no_errno(removexattr("f", ACL_NAME));
    g_assert_no_errno(g_chmod("f", 0640));
    g_assert_true(set_acl(".", "system.posix_acl_default"));
    save_site();
    g_assert_cmpint(getxattr("f", ACL_NAME, value, sizeof value), ==, -1);
    g_assert_no_errno(g_stat("f", &status));
    g_assert_cmpint(status.st_mode & 0777, ==, 0640);
}

/* Whether the user can save the site. */
static gboolean
save_as(uid_t user, gid_t group)
{
    const pid_t child = fork();
    int status = 0;

    if (child == 0)
        _exit(setgid(group) != 0 || setuid(user) != 0 ||
              !mln_file_write("f", MLN_FILE_SITE, SITE, strlen(SITE), NULL));
    g_assert_cmpint(waitpid(child, &status, 0), ==, child);
    return status == 0;
}

static void
test_users_take_turns(void)
{
    if (geteuid() != 0) {
        g_test_skip("Only root can be several users.");
        return;
    }
    put("f", SITE);
    g_assert_no_errno(g_chmod(".", 0777));
    g_assert_no_errno(chown("f", OWNER_ID, OWNER_ID));
    if (!set_acl("f", ACL_NAME))
        return;
    g_assert_true(save_as(GUEST_ID, GUEST_ID));
    g_assert_false(save_as(GUEST_ID + 1, GUEST_ID));
    g_assert_false(save_as(GUEST_ID + 1, OWNER_ID));
    g_assert_true(save_as(OWNER_ID, OWNER_ID));
    g_assert_true(save_as(GUEST_ID, GUEST_ID));
    g_assert_cmpuint(count_files(), ==, 1);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/atomic-file/kinds", test_kinds, run_in_scratch);
    g_test_add_data_func("/atomic-file/both-locks-are-held", test_both_locks_are_held,
                         run_in_scratch);
    g_test_add_data_func("/atomic-file/drafts-of-others", test_drafts_of_others, run_in_scratch);
    g_test_add_data_func("/atomic-file/access-rights", test_access_rights, run_in_scratch);
    g_test_add_data_func("/atomic-file/users-take-turns", test_users_take_turns, run_in_scratch);
    g_test_add_data_func("/atomic-file/waits-for-another-computer", test_waits_for_another_computer,
                         run_in_scratch);
    return g_test_run();
}
