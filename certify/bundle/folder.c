/* Filling a new or empty folder. It is filled in place and not renamed into place, as it may be the
   working directory or a mount point. */
#include "certify/bundle/folder.h"

#include "certify/options.h"
#include "certify/output.h"
#include "certify/terminal.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool folder_is_free(const char *folder) {
  DIR *listing = opendir(folder);
  if (!listing) {
    if (errno == ENOENT) return true;
    complain("cannot write the folder %s: %s", folder, strerror(errno));
    return false;
  }
  bool empty = true;
  for (const struct dirent *entry; empty && (entry = readdir(listing));)
    empty = strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0;
  closedir(listing);
  if (!empty) complain("%s has files in it; name a new or an empty folder", folder);
  return empty;
}

/* Each of these adds what it creates to `made`. */

static bool create_folder(Words *made, const char *path) {
  if (mkdir(path, 0777) != 0) return errno == EEXIST;
  PUSH(*made, path);
  return true;
}

static bool create_file(Words *made, const char *path, const Text *bytes) {
  const int file = open(path, O_WRONLY | O_CREAT | O_EXCL, 0666);
  if (file < 0) return false;
  PUSH(*made, path);
  return write_and_close(file, bytes, true);
}

bool folder_fill(const char *folder, const Files *files) {
  Arena arena = {0};
  Words made = {0};
  const sigset_t before = hold_interrupts();
  if (access(folder, F_OK) != 0) PUSH(made, folder);
  bool filled = make_folders(&arena, folder) && folder_is_free(folder);
  for (size_t i = 0; filled && i < files->count; i++) {
    const char *path = arena_format(&arena, "%s/%s", folder, files->items[i].path);
    filled = create_folder(&made, arena_string(&arena, path, (size_t)(path_base(path) - path))) &&
             create_file(&made, path, &files->items[i].bytes);
    if (!filled) complain("cannot write %s: %s", path, strerror(errno));
  }
  while (!filled && made.count > 0) {
    const char *path = made.items[--made.count];
    if (rmdir(path) != 0 && path != folder) unlink(path);
  }
  sigprocmask(SIG_SETMASK, &before, NULL);
  free(made.items);
  arena_release(&arena);
  return filled;
}
