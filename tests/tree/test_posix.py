"""Calls that only POSIX or Linux has stay in src/base/posix."""

import re

from tree import ROOT, run_tests

HOME = ROOT / "src/base/posix"
PORTABLE_HEADER = re.compile(
    r"(assert|ctype|errno|float|inttypes|limits|locale|math|std(arg|atomic|bool|def|int|io|lib)"
    r"|string|time|wchar|glib|glib-object|adwaita|csv|expat|zip|libserialport|mosquitto|mqtt_protocol|libintl|cairo[\w-]*|graphene"
    r"|(glib|gio|gtk|gdk|gsk|pango|json-glib|libsoup)/(?!.*unix)[\w-]+)\.h"
)
# GLib's headers bring some of these in, so the list of includes alone would not show them.
CALLS = """
    accept4? access alarm cfmakeraw cfset\\w*speed chmod chown close dup2? epoll_\\w+ exec[lv]p?e?
    fchmod fchown fcntl fdatasync flock fork fsync g_unix_\\w+ gete?[gu]id gethostname getifaddrs
    getline getp?pid getpw\\w+ [gs]etrlimit gmtime_r ioctl isatty kill killpg localtime_r lockf
    [fl]?stat mkdtemp mkfifo mkstemp mmap nanosleep open opendir openpty pipe2? p?poll posix_\\w+
    prctl pthread_\\w+ ptsname(_r)? readlink realpath select setenv setpgid setsid sigaction
    signal sleep strn?casecmp strtok_r symlink sysconf tc(drain|flush|[gs]etattr) timerfd_\\w+ umask
    unlink usleep waitpid
"""
NAMES = r"SIG(ALRM|CHLD|HUP|KILL|PIPE|QUIT|USR\d)|STD\w+_FILENO|O_(CLOEXEC|NOCTTY|NONBLOCK)|[pu]id_t"
# Function pointers are often named so, hence only with a descriptor.
TRANSFER = r"(read|write)(?=\([\w.>-]*fd\b)"
USE = re.compile(rf"(?<![\w.>])(({'|'.join(CALLS.split())})(?=\()|({NAMES})\b|{TRANSFER})")
COMMENT_OR_STRING = re.compile(r"""/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'""", re.S)


def breaches(text):
    headers = re.findall(r"^\s*#\s*include\s*<([^>]+)>", text, re.MULTILINE)
    uses = USE.finditer(COMMENT_OR_STRING.sub(" ", text))
    return [h for h in headers if not PORTABLE_HEADER.fullmatch(h)] + [use[0] for use in uses]


def test_only_the_sources_of_one_folder_use_posix():
    faults = [
        f"{path.relative_to(ROOT)} uses {name}"
        for path in (ROOT / "src").rglob("*.[ch]")
        if path.parent != HOME or path.suffix == ".h"
        for name in breaches(path.read_text(encoding="utf-8"))
    ]
    assert not faults, "\n".join(faults)


def test_a_breach_is_noticed():
    text = """
        #include <gio/gio.h>
        #include <string.h>
        #include <sys/file.h>
        #include <glib-unix.h>
        #include <gio/gunixinputstream.h>
        /* close(fd) */ g_close(fd, NULL); methods->close(self); puts("fork()");
        if (isatty(STDERR_FILENO) && !flock(fd, 0)) g_unix_signal_add(SIGHUP, f, NULL);
    """
    assert breaches(text) == [
        *("sys/file.h", "glib-unix.h", "gio/gunixinputstream.h"),
        *("isatty", "STDERR_FILENO", "flock", "g_unix_signal_add", "SIGHUP"),
    ]


run_tests(globals())
