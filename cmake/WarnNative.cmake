message(WARNING "This build has SGN_NATIVE=ON, so its package runs only on processors like this one. "
                "scripts/package makes a portable one.")
