"""A Conan 2 recipe for this checkout: conan create cmake/conan --build=missing"""

import re
from pathlib import Path

from conan import ConanFile  # type: ignore
from conan.tools.build import check_min_cppstd  # type: ignore
from conan.tools.cmake import CMake, CMakeDeps, CMakeToolchain, cmake_layout  # type: ignore
from conan.tools.files import copy, rmdir  # type: ignore


class DotEnv(ConanFile):  # type: ignore
    name = "dotenv-cpp"
    description = "Layered .env configuration for C++20"
    package_type = "library"
    settings = "os", "arch", "compiler", "build_type"
    options = {name: [True, False] for name in ("shared", "fPIC", "encryption", "tool")}
    default_options = {
        "shared": False,
        "fPIC": True,
        "encryption": False,
        "tool": False,
        # C++20 would turn it on, and some of Boost's recipes then fail.
        "boost/*:without_cobalt": True,
    }
    implements = ["auto_shared_fpic"]

    def _checkout(self) -> Path:
        return Path(self.recipe_folder).parent.parent

    def _has(self, option: str) -> bool:
        return bool(getattr(self.options, option))

    def set_version(self) -> None:
        text = (self._checkout() / "CMakeLists.txt").read_text()
        self.version = re.findall(r"project\(DotEnv VERSION (\S+)", text)[0]

    def export_sources(self) -> None:
        for pattern in ("CMakeLists.txt", "README.md", "cmake/*", "include/*", "lib/*", "docs/*.1"):
            copy(self, pattern, self._checkout(), self.export_sources_folder, excludes="build*")

    def requirements(self) -> None:
        self.requires("boost/[>=1.74.0 <2]")
        self.requires("tl-expected/[>=1.0.0 <2]", transitive_headers=True)
        if self._has("encryption"):
            self.requires("openssl/[>=3.0.0 <4]")
        if self._has("tool"):
            self.requires("cli11/[>=2.1.0 <3]", visible=False)

    def validate(self) -> None:
        check_min_cppstd(self, 20)

    def layout(self) -> None:
        cmake_layout(self)

    def generate(self) -> None:
        CMakeDeps(self).generate()
        toolchain = CMakeToolchain(self)
        toolchain.cache_variables.update(
            DOTENV_BUILD_ENCRYPTION=self._has("encryption"),
            CMAKE_REQUIRE_FIND_PACKAGE_OpenSSL=self._has("encryption"),
            DOTENV_BUILD_TOOL=self._has("tool"),
            DOTENV_STATIC_TOOL=False,
        )
        toolchain.generate()

    def build(self) -> None:
        cmake = CMake(self)
        cmake.configure()
        cmake.build()

    def package(self) -> None:
        CMake(self).install()
        # It names directories of this machine's cache. Conan writes its own.
        rmdir(self, Path(self.package_folder, "lib", "pkgconfig"))

    def package_info(self) -> None:
        # CMake takes the package that was installed, so its targets are the usual ones.
        self.cpp_info.set_property("cmake_find_mode", "none")
        self.cpp_info.set_property("cmake_file_name", "DotEnv")
        self.cpp_info.set_property("cmake_target_name", "DotEnv::DotEnv")
        self.cpp_info.builddirs = ["lib/cmake/DotEnv"]
        # The rest is for other build systems.
        self.cpp_info.libs = ["dotenv-encryption"] * self._has("encryption") + ["dotenv"]
        system = {"Windows": ["bcrypt", "ws2_32", "shell32"], "Linux": ["pthread"]}
        self.cpp_info.system_libs = system.get(str(getattr(self.settings, "os")), [])
        if self._has("tool"):
            for environment in (self.buildenv_info, self.runenv_info):
                environment.prepend_path("PATH", str(Path(self.package_folder, "bin")))
