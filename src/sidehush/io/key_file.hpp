#pragma once

#include <sidehush/wire/sealing_key.hpp>

#include <string>

namespace sidehush {

/// Throws InputError unless the file holds one key of a known version. No error quotes the file.
/// Spec: KEY-FILE
[[nodiscard]] SealingKey read_key_file(const std::string& path);

/// Writes a file that only its owner can read, whole or not at all. Throws std::invalid_argument
/// if `path` exists: messages sealed with the key there would be lost.
/// Spec: KEY-FILE
void write_key_file(const std::string& path, const SealingKey& key);

}  // namespace sidehush
