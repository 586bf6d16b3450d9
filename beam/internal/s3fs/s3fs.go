// Package s3fs gives Beam a file system for s3:// URLs. Importing it registers that.
//
// It stands in for Beam's own, and reads names as that does. Beam's cannot be told to put the
// bucket in a request's path, which is where most S3-compatible servers look for it.
package s3fs

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"path"
	"strings"
	"sync"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/config"
	"github.com/aws/aws-sdk-go-v2/service/s3"
)

func init() {
	filesystem.Register("s3", func(context.Context) filesystem.Interface { return buckets{} })
}

// connect returns the process's client, which keeps its connections and credentials.
var connect = sync.OnceValues(func() (*s3.Client, error) {
	settings, err := config.LoadDefaultConfig(context.Background())
	if err != nil {
		return nil, fmt.Errorf("reading the settings for S3: %w", err)
	}
	client := s3.NewFromConfig(settings, configure)
	if client.Options().Region == "" {
		return nil, errors.New("set AWS_REGION to the bucket's region, or AWS_ENDPOINT_URL to an S3-compatible server")
	}
	return client, nil
})

func configure(o *s3.Options) {
	o.DisableLogOutputChecksumValidationSkipped = true // or each read may print a line
	if o.BaseEndpoint == nil {
		return
	}
	o.UsePathStyle = os.Getenv("DATBEAM_S3_PATH_STYLE") != "false"
	if o.Region == "" {
		o.Region = "us-east-1" // a signature needs one, and such servers assume this
	}
}

// object is a key in a bucket.
type object struct {
	client      *s3.Client
	bucket, key *string
}

func locate(name string) (object, error) {
	u, err := url.Parse(name)
	if err != nil {
		return object{}, err
	} else if u.Host == "" {
		return object{}, errors.New("the bucket is missing; write s3://BUCKET/KEY")
	}
	client, err := connect()
	return object{client, &u.Host, new(strings.TrimPrefix(u.Path, "/"))}, err
}

type buckets struct{}

func (buckets) Close() error { return nil }

// List takes a glob whose only wildcards are stars.
func (buckets) List(ctx context.Context, glob string) (urls []string, _ error) {
	o, err := locate(glob)
	if err != nil {
		return nil, err
	}
	start, _, _ := strings.Cut(*o.key, "*")
	for pages := s3.NewListObjectsV2Paginator(o.client, &s3.ListObjectsV2Input{Bucket: o.bucket, Prefix: &start}); pages.HasMorePages(); {
		page, err := pages.NextPage(ctx)
		if err != nil {
			return nil, err
		}
		for _, entry := range page.Contents {
			if matches, err := path.Match(*o.key, aws.ToString(entry.Key)); err != nil {
				return nil, err
			} else if matches {
				urls = append(urls, "s3://"+*o.bucket+"/"+*entry.Key)
			}
		}
	}
	return urls, nil
}

func (buckets) OpenRead(ctx context.Context, name string) (io.ReadCloser, error) {
	o, err := locate(name)
	if err != nil {
		return nil, err
	}
	answer, err := o.client.GetObject(ctx, &s3.GetObjectInput{Bucket: o.bucket, Key: o.key})
	if err != nil {
		return nil, err
	}
	return answer.Body, nil
}

func (buckets) Size(ctx context.Context, name string) (int64, error) {
	o, err := locate(name)
	if err != nil {
		return 0, err
	}
	answer, err := o.client.HeadObject(ctx, &s3.HeadObjectInput{Bucket: o.bucket, Key: o.key})
	if err != nil {
		return 0, err
	}
	return aws.ToInt64(answer.ContentLength), nil
}

func (buckets) Remove(ctx context.Context, name string) error {
	o, err := locate(name)
	if err == nil {
		_, err = o.client.DeleteObject(ctx, &s3.DeleteObjectInput{Bucket: o.bucket, Key: o.key})
	}
	return err
}

// Copy sends the source's key in a header as it is, so the caller escapes that once more.
func (buckets) Copy(ctx context.Context, from, to string) error {
	source, err := locate(from)
	if err != nil {
		return err
	}
	o, err := locate(to)
	if err == nil {
		_, err = o.client.CopyObject(ctx, &s3.CopyObjectInput{Bucket: o.bucket, Key: o.key, CopySource: new(*source.bucket + "/" + *source.key)})
	}
	return err
}
