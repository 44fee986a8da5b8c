/* Loaded with LD_PRELOAD: lets the calls that the variable MOCK names fail, as some file systems and libraries do. */

#define _GNU_SOURCE
#include <dlfcn.h>
#include <dmumps_c.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

static int is_mocked(const char *word)
{
  const char *words = getenv("MOCK");
  return words != NULL && strstr(words, word) != NULL;
}

/* Whether MOCK holds "call:NAME;" for the name of the descriptor's file. */
static int is_mocked_on(const char *call, int descriptor)
{
  char link[64];
  char path[4096] = {0};
  char word[4200];
  snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
  if (!is_mocked(call) || readlink(link, path, sizeof path - 1) < 0 || strrchr(path, '/') == NULL)
    return 0;
  snprintf(word, sizeof word, "%s:%s;", call, strrchr(path, '/') + 1);
  return is_mocked(word);
}

static int fail(int reason)
{
  errno = reason;
  return -1;
}

int flock(int descriptor, int operation)
{
  if (is_mocked("local flock"))
    return 0;
  return is_mocked("flock") ? fail(ENOSYS) : REAL(flock)(descriptor, operation);
}

int fcntl(int descriptor, int command, ...)
{
  va_list arguments;
  va_start(arguments, command);
  void *argument = va_arg(arguments, void *);
  va_end(arguments);
  return command == F_SETLK && is_mocked("fcntl") ? fail(ENOLCK) : REAL(fcntl)(descriptor, command, argument);
}

int close(int descriptor)
{
  const int fails = is_mocked_on("close", descriptor);
  const int status = REAL(close)(descriptor);
  return fails ? fail(EDQUOT) : status;
}

int fsync(int descriptor)
{
  return is_mocked_on("fsync", descriptor) ? fail(EIO) : REAL(fsync)(descriptor);
}

void *hypre_MAlloc(size_t size, int location);

int HYPRE_BoomerAMGSetup(void *solver, void *matrix, void *right_hand_side, void *solution)
{
  if (is_mocked("hypre"))
    hypre_MAlloc((size_t)1 << 62, 0);
  return REAL(HYPRE_BoomerAMGSetup)(solver, matrix, right_hand_side, solution);
}

void dmumps_c(DMUMPS_STRUC_C *instance)
{
  REAL(dmumps_c)(instance);
  if (is_mocked("mumps") && instance->job == 2)
    instance->infog[0] = -40;
}
