/// The tables of all keys. `case_keys` is the top level, whose rows lead to the other blocks' tables.
#pragma once

#include "model/keys.hpp"

namespace seepline {

const KeyTable& case_keys();

// Blocks that stand wherever a value of some form does.
const KeyTable& series_keys();
const KeyTable& axis_keys();
const KeyTable& reaction_keys();  ///< that every reaction has, beside those of its type
const KeyTable& isotherm_keys();

const KeyTable& compare_keys();
const KeyTable& fit_keys();
const KeyTable& sweep_keys();
const KeyTable& seek_keys();

KeyTable leakage_keys();
KeyTable drain_keys();

// Blocks within `case_keys`.
KeyTable flow_boundary_keys();
KeyTable initial_water_keys();
KeyTable roots_keys();
KeyTable retention_keys();
KeyTable air_water_interface_keys();

/// Adds the keys that stand beside any `file`.
KeyTable with_table_keys(std::vector<Key> rows);

}  // namespace seepline
