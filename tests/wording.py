from models.remarks import for_command_line


def printed(lines):
    """As the command line has them."""
    return [for_command_line(line) for line in lines]
