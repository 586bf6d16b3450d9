package s3fs

import (
	"context"
	"io"

	"github.com/aws/aws-sdk-go-v2/feature/s3/manager"
	"github.com/aws/aws-sdk-go-v2/service/s3"
	"golang.org/x/sync/errgroup"
)

// upload sends what is written to it, in parts if it is large.
type upload struct {
	*io.PipeWriter
	sending errgroup.Group
}

func (buckets) OpenWrite(ctx context.Context, name string) (io.WriteCloser, error) {
	o, err := locate(name)
	if err != nil {
		return nil, err
	}
	r, w := io.Pipe()
	u := &upload{PipeWriter: w}
	u.sending.Go(func() error {
		_, err := manager.NewUploader(o.client).Upload(ctx, &s3.PutObjectInput{Bucket: o.bucket, Key: o.key, Body: r}) //nolint:staticcheck // deprecated, but Beam uploads with it too, and it is already required
		r.CloseWithError(err)                                                                                          // a Write then fails, and does not wait
		return err
	})
	return u, nil
}

// Close returns once the object exists.
func (u *upload) Close() error {
	_ = u.PipeWriter.Close() // it never fails
	return u.sending.Wait()
}
