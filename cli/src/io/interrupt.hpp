// Ctrl-C, SIGTERM and SIGHUP raise a flag, so that a command can report or tidy up before it ends.
#pragma once

namespace tducb::cli {

/// Called once, before any command. Blocking system calls then fail with EINTR on a signal.
/// Another signal, a second or more after the first, ends the process at once.
void catch_interrupts();

/// Cheap, and safe on any thread.
bool interrupted();

/// Throws an Error with the status "inconclusive" if interrupted().
void stop_if_interrupted();

}  // namespace tducb::cli
