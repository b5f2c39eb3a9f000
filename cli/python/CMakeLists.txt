# Where Debian's python3 looks under /usr. Under another prefix, a .pth file leads Python here.
install(DIRECTORY tducb DESTINATION lib/python3/dist-packages PATTERN __pycache__ EXCLUDE)
install(SCRIPT install_path.cmake)
