// All that the program asks of the operating system. Paths and arguments are UTF-8, and a call that fails
// sets `errno`.
#pragma once

#include <cstddef>
#include <cstdio>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace modlift::cli::os {

enum class Stream { output = 1, error = 2 };

/// May interrupt any thread, so it does only what a signal handler may.
using Handler = void (*)();

/// Those after the program's name.
std::vector<std::string> arguments(int argc, char** argv);

/// SIZE_MAX if it is not known, or cannot all be addressed.
std::size_t physical_memory() noexcept;

/// Makes the standard streams carry bytes unchanged, and makes a closed pipe or an oversized file a failure
/// of `write_all`.
void prepare_streams() noexcept;

/// Safe in a Handler.
bool write_all(Stream stream, std::string_view text) noexcept;

/// False if the system reports a failed write only now.
bool close_output() noexcept;

/// Whether standard error is a terminal that can erase a line.
bool has_terminal() noexcept;

/// Whether that terminal now belongs to another job.
bool is_in_background() noexcept;

/// Has `handler` called before the user's interrupt ends the program.
void on_interrupt(Handler handler) noexcept;

/// Has `handler` called after `seconds`. There is one alarm.
void set_alarm(double seconds, Handler handler) noexcept;
void cancel_alarm() noexcept;

bool exists(const std::string& path);

/// Null if it fails.
std::FILE* open_to_read(const std::string& path);

/// True only if `read_some` would return at once.
bool is_ready(std::FILE* file) noexcept;

/// Waits for some bytes, and returns their number: 0 at the end of the file, and -1 if it fails.
std::ptrdiff_t read_some(std::FILE* file, std::span<char> block) noexcept;

}  // namespace modlift::cli::os
