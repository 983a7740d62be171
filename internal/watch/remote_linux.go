package watch

import "golang.org/x/sys/unix"

// isRemote reports whether a folder can change without this kernel's knowing.
func isRemote(folder string) bool {
	var fs unix.Statfs_t
	return unix.Statfs(folder, &fs) == nil && isRemoteType(uint32(fs.Type))
}

func isRemoteType(magic uint32) bool {
	const virtualBox = 0x786f4256
	switch magic {
	case unix.NFS_SUPER_MAGIC, unix.SMB_SUPER_MAGIC, unix.SMB2_SUPER_MAGIC, unix.CIFS_SUPER_MAGIC,
		unix.FUSE_SUPER_MAGIC, unix.V9FS_MAGIC, unix.AFS_SUPER_MAGIC, unix.AFS_FS_MAGIC,
		unix.CEPH_SUPER_MAGIC, unix.CODA_SUPER_MAGIC, virtualBox:
		return true
	}
	return false
}
