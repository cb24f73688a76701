osfamily: Debian
